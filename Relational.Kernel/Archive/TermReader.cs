using System.Collections.Immutable;
using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using MessagePack;
using Relational.Language;

namespace Relational.Kernel;

/// <summary>Reads one entry that this build's <see cref="TermWriter"/> wrote, no further than is needed.</summary>
/// <param name="homes">Gets the symbols that the entry owns.</param>
internal sealed class TermReader(Terms terms, Archived entry, Dictionary<Symbol, Home> homes)
{
    private readonly List<object> nodes = [];
    private readonly Queue<string?> names = new(ReadTexts(entry.Names).Texts);
    private string?[] labels = [];
    private ReadOnlyMemory<byte> unread;
    private Term? root;

    public Term Root => root ?? Start();

    /// <summary>Known once <see cref="Root"/> has been read.</summary>
    public bool IsTheorem { get; private set; }

    private static (string?[] Texts, ReadOnlyMemory<byte> Unread) ReadTexts(ReadOnlyMemory<byte> bytes)
    {
        var reader = new MessagePackReader(bytes);
        var texts = new string?[reader.ReadArrayHeader()];
        for (var index = 0; index < texts.Length; index++)
        {
            texts[index] = reader.ReadString();
        }

        return (texts, bytes[(int)reader.Consumed..]);
    }

    private Term Start()
    {
        (labels, unread) = ReadTexts(entry.Nodes);
        while (root is null)
        {
            ReadNode();
        }

        // Only a function can wait for its body.
        if (nodes.Exists(node => node is TypeDefinition { Body: null }))
        {
            Finish();
        }

        return root;
    }

    private void Finish()
    {
        while (!unread.IsEmpty)
        {
            ReadNode();
        }
    }

    public object NodeAt(int position)
    {
        _ = Root;
        if (position >= nodes.Count)
        {
            Finish();
        }

        return nodes[position];
    }

    private void ReadNode()
    {
        var reader = new MessagePackReader(unread);
        var node = (NodeKind)reader.ReadInt32();
        var parts = new int[reader.ReadInt32()];
        for (var index = 0; index < parts.Length; index++)
        {
            parts[index] = reader.ReadInt32();
        }

        unread = unread[(int)reader.Consumed..];
        IsTheorem |= node == NodeKind.Theorem;
        nodes.Add(Make(node, parts));
    }

    private object Make(NodeKind node, int[] parts) =>
        node switch
        {
            NodeKind.Term => terms.Make((Symbol)nodes[parts[0]], Array.ConvertAll(parts[1..], TermAt)),
            NodeKind.Block => MakeBlock(parts),
            NodeKind.Foreign => terms.Archive.SymbolAt(new Home(entry.Uses[parts[0]], parts[1])),
            NodeKind.Constant => Archived.Constants[parts[0]],
            NodeKind.Numeral => terms.Numeral(NumberAt(parts[0])!.Value),
            NodeKind.Range => terms.Range(NumberAt(parts[0]), NumberAt(parts[1])).Head,
            NodeKind.Operator => terms.Operator(new Primitive((PrimitiveKind)parts[0], labels[parts[1]]!)).Head,
            NodeKind.Predeclared => terms.Predeclared(Prelude.Members[parts[0]]).Head,
            NodeKind.Tag => terms.TagLabel(labels[parts[0]]!),
            NodeKind.Field => terms.FieldLabel(labels[parts[0]]!),
            NodeKind.Record => terms.RecordHead([.. parts[1..].Select(label => (Label)nodes[label])], parts[0] == 1),
            NodeKind.Slot => terms.Slot(parts[0]).Head,
            NodeKind.Variable => terms.Variable((Kind)parts[0], parts[1]).Head,
            NodeKind.Temporary => terms.Temporary((Kind)parts[0]).Head,
            NodeKind.Binder => MakeBinder(parts),
            NodeKind.Opaque => Own(MakeOpaque(parts)),
            NodeKind.Definition => Own(MakeDefinition(parts)),
            NodeKind.DefinitionBody => ((TypeDefinition)nodes[parts[0]]).Body = TermAt(parts[1]),
            NodeKind.Function => Own(MakeFunction(parts)),
            NodeKind.FunctionBody => Complete((Function)nodes[parts[0]], parts),
            NodeKind.Root or NodeKind.Theorem => root = TermAt(parts[0]),
            _ => throw new UnreachableException($"an archive has no node of kind {node}"),
        };

    private Quantification MakeBinder(int[] parts)
    {
        var (sorts, sides) = (parts[4..(4 + parts[3])], parts[(4 + parts[3])..^1]);
        ImmutableArray<BoundVariable> variables = [.. sorts.Select(sort => new BoundVariable(NextName(), sort == 1))];
        var whole = terms.Make(Symbol.Pair, [TermAt(parts[^1]), .. sides.Select(TermAt)]);
        return terms.Binder((Kind)parts[0], parts[1], variables, whole, isRelationalArrow: parts[2] == 1);
    }

    private OpaqueSymbol MakeOpaque(int[] parts) =>
        new(NextName(), TermAt(parts[0])) { IsAnnotation = parts[1] == 1, IsMadeUp = parts[2] == 1 };

    private TypeDefinition MakeDefinition(int[] parts) =>
        new(parts[0], (Contents)parts[1], isRecursive: parts[2] == 1)
        {
            Alias = names.Dequeue() is { } name ? new AliasName(name, NextNames(parts[0])!) : null,
            Group = parts[3] < 0 ? null : (TypeDefinition)nodes[parts[3]],
        };

    private Function MakeFunction(int[] parts) =>
        new(NextName(), decode: Finish)
        {
            Declared = parts[0] < 0 ? null : TermAt(parts[0]),
            IsOfProgram = true,
            IsNamed = parts[1] == 1,
            IsThunk = parts[2] == 1,
            IsCondition = parts[2] == 2,
            IsLoop = parts[3] == 1,
            SlotNames = NextNames(parts[4]),
            CaptureSlots = [.. parts[5..]],
        };

    private Block Complete(Function function, int[] parts)
    {
        function.Outer = parts[2] < 0 ? null : (Function)nodes[parts[2]];
        return function.Body = (Block)nodes[parts[1]];
    }

    private Block MakeBlock(int[] parts)
    {
        var firstArm = 2 + (3 * parts[1]);
        var calls = parts[2..firstArm]
            .Chunk(3)
            .Select(call => new CallStep(call[0], TermAt(call[1]), TermAt(call[2]), default));
        var arms = parts[firstArm..].Chunk(2).Select(arm => new Arm(TermAt(arm[0]), (Block)nodes[arm[1]], null));
        return new Block([.. calls], TermAt(parts[0]), [.. arms], default);
    }

    private Symbol Own(Symbol symbol)
    {
        homes.Add(symbol, new Home(entry, nodes.Count));
        return symbol;
    }

    private BigInteger? NumberAt(int label) =>
        labels[label] is { Length: > 0 } digits ? BigInteger.Parse(digits, CultureInfo.InvariantCulture) : null;

    private Term TermAt(int position) => (Term)nodes[position];

    private string NextName() => names.Dequeue()!;

    private ImmutableArray<string?> NextNames(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => names.Dequeue())];
}
