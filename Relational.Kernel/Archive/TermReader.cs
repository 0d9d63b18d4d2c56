using System.Collections.Immutable;
using System.Diagnostics;
using MessagePack;

namespace Relational.Kernel;

/// <summary>Reads one entry that this build's <see cref="TermWriter"/> wrote.</summary>
/// <param name="used">The nodes of each entry that it uses.</param>
internal sealed class TermReader(Terms terms, Archived entry, List<object>[] used)
{
    private readonly List<object> nodes = [];
    private readonly Queue<string?> names = new(TextsOf(entry.Names));
    private string?[] labels = [];

    /// <summary>The symbols that the entry owns, with their positions.</summary>
    public List<(Symbol Symbol, int Position)> Owned { get; } = [];

    /// <summary>What each node makes. The root is last.</summary>
    public List<object> Read()
    {
        var reader = new MessagePackReader(entry.Nodes);
        labels = ReadTexts(ref reader);
        while (!reader.End)
        {
            var node = (Node)reader.ReadInt32();
            var parts = new int[reader.ReadInt32()];
            for (var index = 0; index < parts.Length; index++)
            {
                parts[index] = reader.ReadInt32();
            }

            nodes.Add(Make(node, parts));
        }

        return nodes;
    }

    private static string?[] TextsOf(ReadOnlyMemory<byte> bytes)
    {
        var reader = new MessagePackReader(bytes);
        return ReadTexts(ref reader);
    }

    private static string?[] ReadTexts(ref MessagePackReader reader)
    {
        var texts = new string?[reader.ReadArrayHeader()];
        for (var index = 0; index < texts.Length; index++)
        {
            texts[index] = reader.ReadString();
        }

        return texts;
    }

    private object Make(Node node, int[] parts) =>
        node switch
        {
            Node.Term => terms.Make((Symbol)nodes[parts[0]], Array.ConvertAll(parts[1..], TermAt)),
            Node.Block => MakeBlock(parts),
            Node.Foreign => used[parts[0]][parts[1]],
            Node.Constant => Archived.Constants[parts[0]],
            Node.Tag => terms.TagLabel(labels[parts[0]]!),
            Node.Field => terms.FieldLabel(labels[parts[0]]!),
            Node.Record => terms.RecordHead([.. parts[1..].Select(label => (Label)nodes[label])], parts[0] == 1),
            Node.Slot => terms.Slot(parts[0]).Head,
            Node.Variable => terms.Variable((Kind)parts[0], parts[1]).Head,
            Node.Temporary => terms.Temporary((Kind)parts[0]).Head,
            Node.Binder => MakeBinder(parts),
            Node.Opaque => Own(new OpaqueSymbol(NextName(), TermAt(parts[0])) { IsAnnotation = parts[1] == 1 }),
            Node.Definition => Own(MakeDefinition(parts)),
            Node.DefinitionBody => ((TypeDefinition)nodes[parts[0]]).Body = TermAt(parts[1]),
            Node.Function => Own(MakeFunction(parts)),
            Node.FunctionBody => Complete((Function)nodes[parts[0]], parts),
            Node.Root => nodes[parts[0]],
            _ => throw new UnreachableException($"an archive has no node of kind {node}"),
        };

    private Quantification MakeBinder(int[] parts)
    {
        var (sorts, sides) = (parts[4..(4 + parts[3])], parts[(4 + parts[3])..^1]);
        ImmutableArray<BoundVariable> variables = [.. sorts.Select(sort => new BoundVariable(NextName(), sort == 1))];
        var whole = terms.Make(Symbol.Pair, [TermAt(parts[^1]), .. sides.Select(TermAt)]);
        return terms.Binder((Kind)parts[0], parts[1], variables, whole, isRelationalArrow: parts[2] == 1);
    }

    private TypeDefinition MakeDefinition(int[] parts) =>
        new(parts[0], (Contents)parts[1], isRecursive: parts[2] == 1)
        {
            Alias = names.Dequeue() is { } name ? new AliasName(name, NextNames(parts[0])!) : null,
        };

    private Function MakeFunction(int[] parts) =>
        new(NextName())
        {
            Declared = parts[0] < 0 ? null : TermAt(parts[0]),
            IsNamed = parts[1] == 1,
            IsThunk = parts[2] == 1,
            IsLoop = parts[3] == 1,
        };

    private Block Complete(Function function, int[] parts)
    {
        function.Outer = parts[2] < 0 ? null : (Function)nodes[parts[2]];
        function.SlotNames = NextNames(parts[3]);
        function.CaptureSlots = [.. parts[4..]];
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
        Owned.Add((symbol, nodes.Count));
        return symbol;
    }

    private Term TermAt(int position) => (Term)nodes[position];

    private string NextName() => names.Dequeue()!;

    private ImmutableArray<string?> NextNames(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => names.Dequeue())];
}
