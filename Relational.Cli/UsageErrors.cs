using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Relational.Diagnostics;

namespace Relational.Cli;

/// <summary>Words what is wrong with a command line in one line, in place of the library's page of help.</summary>
internal static class UsageErrors
{
    public static string? Find(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var asksForHelp = parsed.Action is not ParseErrorAction && parsed.Action != command.Action;
        var error = asksForHelp ? null : UnknownOption(parsed) ?? UnknownCommand(parsed);
        if (error is null && parsed.Action is ParseErrorAction)
        {
            error = parsed.Errors[0].Message.TrimEnd('.');
        }

        return error is null ? null : $"{error} (see `{PathOf(parsed.CommandResult)} --help`)";
    }

    /// <summary>The library takes a misspelt option for one more file name.</summary>
    private static string? UnknownOption(ParseResult parsed)
    {
        var values = parsed.CommandResult.Children.OfType<OptionResult>().SelectMany(option => option.Tokens).ToList();
        var unknown = parsed.Tokens
            .TakeWhile(token => token.Type != TokenType.DoubleDash)
            .FirstOrDefault(
                token => token is { Type: TokenType.Argument, Value: ['-', _, ..] } && !values.Contains(token));
        return unknown is null
            ? null
            : Unknown("option", unknown.Value, parsed.CommandResult.Command.Options.Select(option => option.Name));
    }

    private static string? UnknownCommand(ParseResult parsed) =>
        parsed.CommandResult.Command.Subcommands is { Count: > 0 } commands && parsed.UnmatchedTokens is [var word, ..]
            ? Unknown("command", word, commands.Select(command => command.Name))
            : null;

    private static string Unknown(string kind, string word, IEnumerable<string> known) =>
        $"there is no {kind} `{word}`" + (Spelling.DidYouMean(word, known) is { } hint ? $"; {hint}" : "");

    private static string PathOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{PathOf(parent)} {command.Command.Name}" : "relational";
}
