namespace Relational.Cli.Repl;

/// <summary>Where the REPL's input comes from.</summary>
internal interface IEntrySource
{
    /// <summary>The next command, expression or run of declarations; null at the end of the input.</summary>
    string? Read();
}
