namespace Relational.Soundness.Projects;

/// <summary>Writes the modules of one project, in an order in which each imports only earlier ones.</summary>
internal interface IModuleWriter
{
    /// <summary>The last module is the main one.</summary>
    int Count { get; }

    /// <summary>A module's text, with <see cref="ProjectGenerator.Import"/> for each of its imports.</summary>
    string TextOf(int module);

    /// <summary>The same with a small change, which leaves its names as they are.</summary>
    string Variant(int module);
}
