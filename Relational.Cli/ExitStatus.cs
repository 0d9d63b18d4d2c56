using Relational.Diagnostics;

namespace Relational.Cli;

/// <summary>The exit statuses of every command.</summary>
internal static class ExitStatus
{
    public const int Accepted = 0;
    public const int Rejected = 1;
    public const int Invalid = 2;
    public const int Unknown = 3;

    /// <summary>
    /// What a shell reports for a program that SIGPIPE ended. The answer was not delivered, so it is not 0.
    /// </summary>
    public const int ClosedPipe = 141;

    public static int Of(Status status) => status switch
    {
        Status.Accepted => Accepted,
        Status.Rejected => Rejected,
        Status.Unknown => Unknown,
        _ => Invalid,
    };
}
