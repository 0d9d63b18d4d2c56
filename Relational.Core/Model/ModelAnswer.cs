using Relational.Evaluation;

namespace Relational.Model;

/// <summary>What the model says of a membership or an inclusion. Of a conjunction, the greatest counts.</summary>
internal enum ModelAnswer
{
    /// <summary>It holds for certain.</summary>
    Yes,

    /// <summary>It could only be tested, and it passed its tests.</summary>
    Tested,

    Unknown,

    /// <summary>It fails for certain.</summary>
    No,
}

/// <summary>An answer that is true however the holes of enclosing searches are filled later.</summary>
/// <param name="Blocked">The hole of an enclosing search for want of which the answer is unknown.</param>
internal readonly record struct Finding(ModelAnswer Answer, Blocked? Blocked = null);
