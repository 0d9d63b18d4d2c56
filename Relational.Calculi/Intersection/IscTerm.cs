using Relational.Syntax;

namespace Relational.Calculi.Intersection;

/// <summary>
/// A term of the lambda calculus with pairs, in locally nameless form: a bound variable is the number of binders
/// between it and its own, and a free one has a name. Going under a binder gives its variable a fresh name, so every
/// term in hand is closed and substitution never captures or renumbers.
/// </summary>
internal abstract class IscTerm(int reach, long size)
{
    // Sharing lets a tree grow past any integer; sizes stop here.
    private const long Huge = long.MaxValue / 4;

    public TextSpan Span { get; init; }

    /// <summary>How many binders around this term it refers to.</summary>
    public int Reach { get; } = reach;

    /// <summary>The number of nodes, counting a shared one each time.</summary>
    public long Size { get; } = Math.Min(size, Huge);

    public override string ToString() => TermPrinter.Print(this);
}

internal sealed class Free(string name) : IscTerm(0, 1)
{
    public string Name { get; } = name;
}

internal sealed class Indexed(int index) : IscTerm(index + 1, 1)
{
    public int Index { get; } = index;
}

internal sealed class Lambda(string hint, IscTerm body) : IscTerm(Math.Max(body.Reach - 1, 0), body.Size + 1)
{
    /// <summary>The name that the user wrote.</summary>
    public string Hint { get; } = hint;

    public IscTerm Body { get; } = body;

    /// <summary>The variable's simple type, in lambda-Y.</summary>
    public SimpleType? Annotation { get; init; }

    public Lambda With(IscTerm newBody) => new(Hint, newBody) { Annotation = Annotation };
}

internal sealed class Applied(IscTerm function, IscTerm argument)
    : IscTerm(Math.Max(function.Reach, argument.Reach), function.Size + argument.Size + 1)
{
    public IscTerm Function { get; } = function;

    public IscTerm Argument { get; } = argument;
}

internal sealed class Pair(IscTerm left, IscTerm right) : IscTerm(
    Math.Max(left.Reach, right.Reach), left.Size + right.Size + 1)
{
    public IscTerm Left { get; } = left;

    public IscTerm Right { get; } = right;
}

/// <param name="index">0 for <c>fst</c> and 1 for <c>snd</c>.</param>
internal sealed class Projection(int index, IscTerm operand) : IscTerm(operand.Reach, operand.Size + 1)
{
    public int Index { get; } = index;

    public IscTerm Operand { get; } = operand;

    public string Keyword => Index == 0 ? "fst" : "snd";
}

/// <summary>The constant <c>Y[A]</c> of lambda-Y, of simple type <c>(A -> A) -> A</c>.</summary>
internal sealed class Fixpoint(SimpleType type) : IscTerm(0, 1)
{
    public SimpleType Type { get; } = type;
}
