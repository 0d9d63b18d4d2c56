using Relational.Kernel;

namespace Relational.Automata;

/// <summary>One function on one input.</summary>
/// <param name="input">The pair of its closures and their argument.</param>
/// <param name="caller">The context whose call first asked for this one.</param>
internal sealed class CallContext(Function function, Automaton input, CallContext? caller, Summary summary)
{
    public Function Function { get; } = function;

    public Automaton Input { get; } = input;

    public Automaton[] Captures => Input.PartsUnder(Symbol.Pair)![0].PartsUnder(Function)!;

    public Automaton Argument => Input.PartsUnder(Symbol.Pair)![1];

    public CallContext? Caller { get; } = caller;

    public HashSet<CallContext> Callees { get; } = [];

    public Summary Summary { get; set; } = summary;

    /// <summary>What its last run found in each block that it reached, which is the evidence for its summary.</summary>
    public Dictionary<Block, BlockRun> Blocks { get; } = [];

    /// <summary>Those that have read <see cref="Summary"/> while it could still change.</summary>
    public HashSet<CallContext> Dependents { get; } = [];

    public bool LeansOnUnsettled { get; set; }

    public int Growths { get; set; }

    public bool IsStale { get; set; }

    public bool IsSettled { get; set; }
}

/// <summary>The automata of a <see cref="BlockTyping"/>.</summary>
internal sealed record BlockRun(Automaton Subject, Automaton[] Variables, List<Automaton> Unmatched)
{
    public List<Automaton> Results { get; } = [];
}
