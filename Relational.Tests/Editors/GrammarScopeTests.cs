using TextMateSharp.Grammars;
using TextMateSharp.Internal.Grammars.Reader;
using TextMateSharp.Internal.Themes.Reader;
using TextMateSharp.Internal.Types;
using TextMateSharp.Registry;
using TextMateSharp.Themes;

namespace Relational.Tests.Editors;

/// <summary>Runs the TextMate grammar with the regular expressions that editors use.</summary>
public class GrammarScopeTests
{
    private static readonly IGrammar Grammar = new Registry(new Files()).LoadGrammar("source.relational");

    [Theory]
    [InlineData("let f = 1 // let", "// let", "comment.line.double-slash")]
    [InlineData("let größe' = 1", "größe'", "entity.name.function")]
    [InlineData("let f = letter", "letter", "variable.other")]
    [InlineData("let f = in'", "in'", "variable.other")]
    [InlineData("let f = x1", "x1", "variable.other")]
    [InlineData("let f = g(12)", "12", "constant.numeric")]
    [InlineData("let f = <succ> n", "<succ>", "entity.name.tag")]
    [InlineData("let f = r.label", "label", "variable.other.property")]
    [InlineData("let f = loop($ x => x)", "loop", "keyword.control")]
    [InlineData("let f : nat -> @ = g", "nat", "entity.name.type")]
    [InlineData("let f : {a: nat} = Value", "Value", "variable.other")]
    [InlineData("type T = EXI[X ; X <: TOP] X", "<:", "keyword.operator.type")]
    [InlineData("type T = EXI[X ; X <: TOP] X", "EXI", "keyword.other.binder")]
    [InlineData("type T = @ let f = Value", "Value", "variable.other")]
    [InlineData("assume a : @ in Value", "Value", "variable.other")]
    [InlineData("import \"a//b\"", "\"a//b\"", "string.quoted.double")]
    [InlineData("let rec go = $ x => x", "go", "entity.name.function")]
    [InlineData("let rec = 1", "rec", "entity.name.function")]
    [InlineData("let f = x :: rest", "rest", "variable.other")]
    [InlineData("let f = a <= b", "<=", "keyword.operator")]
    [InlineData("let f = {r with a = 1}", "with", "keyword.other")]
    [InlineData("let f = with + 1", "with", "variable.other")]
    [InlineData("let f = \"a\\n\"", "\\n", "constant.character.escape")]
    [InlineData("let f : {a = Int} = g", "Int", "entity.name.type")]
    [InlineData("let f : (x : Int if p(x) == y) -> Nat = g", "y", "variable.other")]
    [InlineData("let f : (x : Int if p(x) == y) -> Nat = g", "Nat", "entity.name.type")]
    public void AWordGetsItsScope(string line, string word, string scope)
    {
        var start = line.LastIndexOf(word, StringComparison.Ordinal);
        var token = Assert.Single(Grammar.TokenizeLine(line).Tokens, token => token.StartIndex == start);
        Assert.Equal(
            (start + word.Length, $"{scope}.relational"), (Math.Min(token.EndIndex, line.Length), token.Scopes[^1]));
    }

    private sealed class Files : IRegistryOptions
    {
        public IRawGrammar GetGrammar(string scopeName)
        {
            using var reader = File.OpenText(Repository.PathOf("editors/vscode/syntaxes/relational.tmLanguage.json"));
            return GrammarReader.ReadGrammarSync(reader);
        }

        public ICollection<string> GetInjections(string scopeName) => [];

        public IRawTheme GetTheme(string scopeName) => GetDefaultTheme();

        public IRawTheme GetDefaultTheme()
        {
            using var reader = new StreamReader(new MemoryStream("{}"u8.ToArray()));
            return ThemeReader.ReadThemeSync(reader);
        }
    }
}
