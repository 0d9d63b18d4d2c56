using System.Text.RegularExpressions;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Language;
using Relational.Printing;
using Relational.Syntax;
using Relational.Tests.Printing.Exact;

namespace Relational.Tests.EngineParts;

/// <summary>Properties of the checker that hold for whole kinds of claim. Single claims are in corpus/.</summary>
public class EverydayProofTests
{
    private const string Library = """
        type Good = STATE([], []) | STATE(<cons>(Nat, List(Nat)), List(Nat))
        let leq = loop($ self => $ 0, _ => <true> @ $ <succ> _, 0 => <false> @ $ <succ> x, <succ> y => self(x, y))
        let append = loop($ self => $ [], ys => ys $ <cons>(x, xs), ys => <cons>(x, self(xs, ys)))
        let reverse = loop($ self => $ [] => [] $ <cons>(x, xs) => append(self(xs), [x]))
        let mend = $ VALUE([], b) => VALUE(reverse(b), []) $ q => q
        let push = $ x, q => mend(VALUE(q.FIRST, <cons>(x, q.SECOND)))
        let items = $ q => append(q.FIRST, reverse(q.SECOND))
        let sane = $ c => leq(c.FIRST, c.SECOND)
        let step = $ c, <send> @ => VALUE(c.FIRST, <succ> c.SECOND)
            $ c, <ack> n => if leq(n, c.SECOND) then VALUE(n, c.SECOND) else c
        let run = loop($ self => $ c, [] => c $ c, <cons>(e, es) => self(step(c, e), es))
        type Event = <send> @ | <ack> Nat

        """;

    [Theory]
    [InlineData("(Nat, Good) -> Good = push", true)]
    [InlineData("(Nat, Good) -> Same = $ x, q => items(push(x, q)), append(items(q), [x])", true)]
    [InlineData("(STATE(Nat, Nat), Event) -> True = $ c, e => !sane(c) || sane(step(c, e))", true)]
    [InlineData("List(Event) -> True = $ es => sane(run(VALUE(0, 0), es))", true)]
    [InlineData("(STATE(Nat, Nat), List(Event)) -> True = $ c, es => sane(run(c, es))", false)]
    public void RecordsReasonAsPairsDo(string claim, bool isTrue)
    {
        var program = $"{Library}let claim : {claim}";
        var asPairs = Spelled(program, "($1, $2)", "($1, $2)", "left", "right");
        var asRecords = Spelled(program, "{front: $1, back: $2}", "{front = $1, back = $2}", "front", "back");

        Assert.All([asPairs, asRecords], text =>
            Assert.Equal(isTrue ? Status.Accepted : Status.Rejected, new Workbench(text).CheckAll(new()).Status));
    }

    [Theory]
    [InlineData("corpus/induction/trees.rel")]
    [InlineData("corpus/induction/merge-sort.rel")]
    [InlineData("corpus/induction/interpreters.rel")]
    public void ABindingsPrintedTypeAndShapeAreAcceptedAsItsAnnotation(string file) => LargeStack.Run(() =>
    {
        var text = File.ReadAllText(Repository.PathOf(file));
        var definitions = text[..text.IndexOf("//=", StringComparison.Ordinal)];
        var module = new PrintedModule(definitions).Module;
        var printing = new Analyser(module, new CheckOptions(), CancellationToken.None);
        var claims = (
            from definition in module.Definitions
            from type in new[] { printing.TypeOf(definition), printing.ShapeOf(definition) }.Index()
            let name = definition.Name.Text

            // The exact type of a function that calls another loop is not yet proved of it.
            where type.Index > 0 || !definition.Body!.Descendants().OfType<Expression.Reference>().Any()
            select $"let {name}Claim{type.Index} : {SyntaxPrinter.Print(type.Item)} = {name}").ToList();
        var aliases = printing.Aliases.Select(alias => SyntaxPrinter.Print(alias));

        var claimed = new PrintedModule(string.Join('\n', [definitions, .. aliases, .. claims])).Module;
        var checking = new Analyser(claimed, new CheckOptions { Budget = 0.1 }, CancellationToken.None);

        Assert.InRange(claimed.Definitions.Length, (2 * module.Definitions.Length) + 1, 3 * module.Definitions.Length);
        Assert.Empty(claimed.Definitions
            .Where(definition => checking.Check(definition).Status != Status.Accepted)
            .Select(definition => definition.Name.Text));
    });

    private static string Spelled(string program, string type, string value, string first, string second)
    {
        const string Part = @"((?:[^(),]|\((?:[^()]|\([^()]*\))*\))+)";
        var typed = Regex.Replace(program, $@"STATE\({Part}, {Part}\)", type);
        return Regex.Replace(typed, $@"VALUE\({Part}, {Part}\)", value)
            .Replace("FIRST", first, StringComparison.Ordinal)
            .Replace("SECOND", second, StringComparison.Ordinal);
    }
}
