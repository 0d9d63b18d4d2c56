using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Relational.Modules;
using Relational.Parsing;

namespace Relational.Cli.Commands;

/// <summary>The options that several commands take, worded once.</summary>
internal sealed class CommonOptions
{
    public Option<bool> Json { get; } = new("--json") { Description = "Print JSON, one object a line." };

    public Option<bool> Plain { get; } = new("--plain")
    {
        Description = "Print tags in place of numerals and list brackets.",
    };

    public Option<bool> NoCache { get; } = new("--no-cache")
    {
        Description = "Neither read nor write the cache on disk.",
    };

    public Option<bool> Total { get; } = new("--total")
    {
        Description = "Also prove that each annotated binding returns on all of its domain.",
    };

    public Option<double?> Budget { get; } =
        Positive<double>("--budget", "FACTOR", "Scale the steps that a search may take. [default: 1]");

    /// <summary>An option whose value is a finite number above zero.</summary>
    public static Option<T?> Positive<T>(string name, string valueName, string description)
        where T : struct, INumber<T> => new(name)
        {
            HelpName = valueName,
            Description = description,
            CustomParser = result =>
            {
                var text = result.Tokens[^1].Value;
                var style = typeof(T) == typeof(double) ? NumberStyles.Float : NumberStyles.Integer;
                if (T.TryParse(text, style, CultureInfo.InvariantCulture, out var value) && T.IsFinite(value)
                    && value > T.Zero)
                {
                    return value;
                }

                var kind = style == NumberStyles.Integer ? "whole number" : "number";
                result.AddError($"{name} takes a {kind} above 0, not `{text}`");
                return null;
            },
        };

    /// <summary>The pipeline that <see cref="Budget"/> and <see cref="NoCache"/> ask for.</summary>
    public Workspace WorkspaceOf(ParseResult parsed) => new(WorkspaceParser.Instance)
    {
        Options = new CheckOptions { Budget = parsed.GetValue(Budget) ?? 1, Total = parsed.GetValue(Total) },
        Cache = parsed.GetValue(NoCache) ? null : DiskCacheStore.ForUser(),
    };
}
