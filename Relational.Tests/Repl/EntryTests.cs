using System.Text;
using PrettyPrompt;
using PrettyPrompt.Consoles;
using Relational.Cli.Repl;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Tests.Repl;

public class EntryTests
{
    [Theory]
    [InlineData("1\n2\n", "1", "2")]
    [InlineData("\uFEFF1\r\n2", "1", "2")]
    [InlineData("let a =\n1\na\n", "let a =\n1", "a")]
    [InlineData("f(1,\n2) // (\n3", "f(1,\n2) // (", "3")]
    [InlineData("let f = $ 0 => 1\n  $ _ => 0\n$ x => x", "let f = $ 0 => 1\n  $ _ => 0", "$ x => x")]
    [InlineData("type T = 0\n| 1\n1", "type T = 0\n| 1", "1")]
    [InlineData("  1\n  2", "  1", "  2")]
    [InlineData("let a = (\n\n1", "let a = (\n", "1")]
    [InlineData("let a = (\n:help", "let a = (", ":help")]
    [InlineData("let a = ) (\n1", "let a = ) (", "1")]
    [InlineData("let a = (", "let a = (")]
    public void InputIsSplitIntoEntries(string input, params string[] expected) => Assert.Equal(expected, Split(input));

    [Fact]
    public void AnEntryIsNotSplitWhereAReadEnds()
    {
        var entries = Enumerable.Range(0, 700).Select(at => $"let größe{at} = $ 0 => 1\n  $ _ => 0").ToList();
        Assert.Equal(entries, Split(string.Join('\n', entries)));
    }

    [Theory]
    [InlineData(":r", ":reload")]
    [InlineData("do", "double")]
    [InlineData(":type do", "double")]
    [InlineData(":sub 1 <: Do", "Doubled")]
    [InlineData("let f = $ dozen => doz", "dozen")]
    public void TabCompletes(string typed, string expected)
    {
        var module = Binder.Bind(SourceParser.ParseModule(new SourceText("", "type Doubled = @ let double = @")).Value);
        Assert.Equal([expected], ReplCompletions.At(typed, typed.Length, module.Scope).Words);
    }

    [Theory]
    [InlineData("doub", "le")]
    [InlineData(":rel", "oad")]
    [InlineData("do", null)]
    public async Task OneTabCompletesAnOnlyMatchAndOpensTheMenuForSeveral(string typed, string? added)
    {
        var module = Binder.Bind(SourceParser.ParseModule(new SourceText("", "let dot = @ let double = @")).Value);
        IPromptCallbacks editor = new EditorCallbacks(() => module.Scope);
        var tab = new KeyPress(new ConsoleKeyInfo('\t', ConsoleKey.Tab, shift: false, alt: false, control: false));
        var press = await editor.TransformKeyPressAsync(typed, typed.Length, tab, default);
        Assert.Equal(added, press.PastedText);
        Assert.Equal(added is null, EditorCallbacks.CompletionKey.Matches(press.ConsoleKeyInfo));
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("elsewhere", "elsewhere")]
    public void HistoryCanBeMovedOrTurnedOff(string setting, string? expected) =>
        Assert.Equal(expected, HistoryFile.PathFor(name => name == "RELATIONAL_HISTORY" ? setting : null));

    private static List<string> Split(string input)
    {
        var source = new StreamEntries(new MemoryStream(Encoding.UTF8.GetBytes(input)));
        List<string> entries = [];
        while (source.Read() is { } entry)
        {
            entries.Add(entry);
        }

        return entries;
    }
}
