using Relational.Automata;
using Relational.Describing;
using Relational.Kernel;
using Relational.Parsing;
using Relational.Printing;
using Relational.Reading;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Tests.Printing.Exact;

/// <summary>A file with its values and their printed types, and nothing proved. Use it on a large stack.</summary>
internal sealed class PrintedModule
{
    private const long StepsToSimplify = 200_000;

    private readonly Engine engine;
    private readonly TypeLifter types;
    private readonly Bindings bindings;
    private readonly TypePrinter printer;

    public PrintedModule(string text)
        : this(text, null, new Engine(CancellationToken.None))
    {
    }

    private PrintedModule(string text, Scope? outer, Engine engine)
    {
        var parsed = SourceParser.ParseModule(new SourceText("test.rel", text));
        (this.engine, Text, Module) = (engine, text, Binder.Bind(parsed.Value, outer: outer));
        Complaints = [.. parsed.Diagnostics.Concat(Module.Diagnostics).Select(diagnostic => diagnostic.Message)];
        types = new TypeLifter(Terms);
        var reader = new ExactTypeReader(Terms, types, engine.CallGraph);
        bindings = new Bindings(Terms, types, engine.Meter, StepsToSimplify, reader.Read);
        printer = new TypePrinter(Terms, types, engine.CallGraph, Module);
    }

    public string Text { get; }

    public BoundModule Module { get; }

    /// <summary>What the parser and the binder said, warnings included.</summary>
    public List<string> Complaints { get; }

    public Terms Terms => engine.Terms;

    public CallGraph CallGraph => engine.CallGraph;

    public IEnumerable<Definition> Definitions => Module.Definitions.Where(definition => !definition.IsInvalid);

    public Term this[string name] => ValueOf(Module.Scope.FindValue(name)!);

    public Term ValueOf(Definition definition) => bindings.ValueOf(definition);

    /// <summary>
    /// The aliases that were made up, and then <paramref name="prefix"/> <c>name : type</c> for each definition.
    /// </summary>
    public string Print(string prefix = "")
    {
        var lines = Definitions
            .Select(definition =>
                $"{prefix}{definition.Name.Text} : {SyntaxPrinter.Print(printer.Print(ValueOf(definition)))}")
            .ToList();
        return string.Join('\n', printer.Aliases.Select(alias => SyntaxPrinter.Print(alias)).Concat(lines));
    }

    /// <summary>The module with every definition assumed at its printed type, as an importer sees it.</summary>
    public PrintedModule Sealed() => new(Print("assume "), Module.Scope, engine);
}
