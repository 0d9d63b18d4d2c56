using System.Buffers;
using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using MessagePack;
using Relational.Language;

namespace Relational.Kernel;

/// <summary>
/// Writes one entry. The bytes follow the term's structure alone, and not the order in which its parts were made.
/// <see cref="TermReader"/> mirrors it.
/// </summary>
/// <param name="homes">The symbols that other entries own.</param>
internal sealed class TermWriter(IReadOnlyDictionary<Symbol, Home> homes)
{
    private readonly Dictionary<object, int> positions = [];
    private readonly Dictionary<Archived, int> uses = [];
    private readonly Queue<Symbol> bodiless = [];
    private readonly List<int> numbers = [];
    private readonly List<string?> labels = [];
    private readonly List<string?> names = [];
    private int count;

    /// <summary>The symbols that had no home, with their positions.</summary>
    public List<(Symbol Symbol, int Position)> Owned { get; } = [];

    public Archived Write(Term root, NodeKind kind = NodeKind.Root)
    {
        Emit(kind, Add(root));
        while (bodiless.TryDequeue(out var symbol))
        {
            AddBody(symbol);
        }

        var used = uses.OrderBy(use => use.Value).Select(use => use.Key);
        return new Archived(Pack(labels, numbers), Pack(names, []), [.. used]);
    }

    private static int Flag(bool isSet) => isSet ? 1 : 0;

    private static byte[] Pack(List<string?> texts, List<int> rest)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.WriteArrayHeader(texts.Count);
        foreach (var text in texts)
        {
            writer.Write(text);
        }

        foreach (var number in rest)
        {
            writer.Write(number);
        }

        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    private int Add(Term term)
    {
        if (positions.TryGetValue(term, out var position))
        {
            return position;
        }

        return positions[term] = term.Number is null
            ? Emit(NodeKind.Term, [Add(term.Head), .. Array.ConvertAll(term.Arguments, Add)])
            : Emit(NodeKind.Numeral, Text(term.Number));
    }

    private int Add(Symbol symbol) =>
        positions.TryGetValue(symbol, out var position) ? position : positions[symbol] = AddNew(symbol);

    private int AddNew(Symbol symbol) =>
        symbol switch
        {
            _ when homes.TryGetValue(symbol, out var home) => Emit(NodeKind.Foreign, Use(home.Entry), home.Position),
            Label { Kind: Kind.Tag } tag => Emit(NodeKind.Tag, Text(tag.Text)),
            Label { Kind: Kind.Field } field => Emit(NodeKind.Field, Text(field.Text)),
            RecordSymbol record => Emit(NodeKind.Record, [Flag(record.IsOpen), .. record.Labels.Select(Add)]),
            Numbered { Kind: Kind.Slot } slot => Emit(NodeKind.Slot, slot.Index),
            Numbered { Index: >= 0 } variable => Emit(NodeKind.Variable, (int)variable.Kind, variable.Index),
            Numbered temporary => Emit(NodeKind.Temporary, (int)temporary.Kind),
            RangeDefinition range => Emit(NodeKind.Range, Text(range.Low), Text(range.High)),
            PrimitiveSymbol { Primitive: var (kind, label) } => Emit(NodeKind.Operator, (int)kind, Text(label)),
            Function { Predeclared: { } member } => Emit(NodeKind.Predeclared, Prelude.Members.IndexOf(member)),
            Quantification binder => AddBinder(binder),
            OpaqueSymbol opaque => Own(opaque, AddOpaque(opaque)),
            TypeDefinition definition => Own(definition, AddDefinition(definition)),
            Function function => Own(function, AddFunction(function)),
            _ when Archived.Constants.IndexOf(symbol) is >= 0 and var index => Emit(NodeKind.Constant, index),
            _ => throw new UnreachableException($"a symbol of kind {symbol.Kind} cannot be archived"),
        };

    private int AddBinder(Quantification binder)
    {
        int[] parts = [.. binder.Parts().Select(Add)];
        names.AddRange(binder.Variables.Select(variable => variable.Name));
        var sorts = binder.Variables.Select(variable => Flag(variable.IsValue));
        int[] head = [(int)binder.Kind, binder.Arity, Flag(binder.IsRelationalArrow), binder.Variables.Length];
        return Emit(NodeKind.Binder, [.. head, .. sorts, .. parts]);
    }

    private int AddOpaque(OpaqueSymbol opaque)
    {
        var type = Add(opaque.Type);
        names.Add(opaque.Name);
        return Emit(NodeKind.Opaque, type, Flag(opaque.IsAnnotation), Flag(opaque.IsMadeUp));
    }

    private int AddDefinition(TypeDefinition definition)
    {
        var group = definition.Group == definition ? -1 : Add(definition.Group);
        bodiless.Enqueue(definition);
        names.Add(definition.Alias?.Name);
        names.AddRange(definition.Alias?.Parameters ?? []);
        return Emit(
            NodeKind.Definition, definition.Arity, (int)definition.Contents, Flag(definition.IsRecursive), group);
    }

    private int AddFunction(Function function)
    {
        var declared = function.Declared is null ? -1 : Add(function.Declared);
        bodiless.Enqueue(function);
        names.AddRange([function.Name, .. function.SlotNames]);
        var role = Flag(function.IsThunk) + (2 * Flag(function.IsCondition));
        int[] flags = [Flag(function.IsNamed), role, Flag(function.IsLoop)];
        return Emit(NodeKind.Function, [declared, .. flags, function.SlotNames.Length, .. function.CaptureSlots]);
    }

    private void AddBody(Symbol symbol)
    {
        if (symbol is TypeDefinition definition)
        {
            Emit(NodeKind.DefinitionBody, Add(definition), Add(definition.Body));
            return;
        }

        var function = (Function)symbol;
        Emit(NodeKind.FunctionBody, Add(function), Add(function.Body), function.Outer is null
            ? -1 : Add(function.Outer));
    }

    private int Add(Block block)
    {
        List<int> parts = [Add(block.Value), block.Calls.Length];
        foreach (var call in block.Calls)
        {
            parts.AddRange(call.Result, Add(call.Callee), Add(call.Argument));
        }

        foreach (var arm in block.Arms)
        {
            parts.AddRange(Add(arm.Pattern), Add(arm.Body));
        }

        return Emit(NodeKind.Block, [.. parts]);
    }

    private int Own(Symbol symbol, int position)
    {
        Owned.Add((symbol, position));
        return position;
    }

    private int Use(Archived entry) => uses.TryGetValue(entry, out var index) ? index : uses[entry] = uses.Count;

    private int Text(BigInteger? number) => Text(number?.ToString(CultureInfo.InvariantCulture) ?? "");

    private int Text(string text)
    {
        labels.Add(text);
        return labels.Count - 1;
    }

    private int Emit(NodeKind node, params ReadOnlySpan<int> parts)
    {
        numbers.AddRange((int)node, parts.Length);
        numbers.AddRange(parts);
        return count++;
    }
}
