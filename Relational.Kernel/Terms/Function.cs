using System.Collections.Immutable;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Kernel;

/// <summary>
/// The exact type of a function: the tree of its worlds. Each way from the root to a result is one arrow of an
/// intersection (or, in a loop, one clause of a relation), with the calls and matches on the way as its constraints.
/// A closure term has one argument for each of <see cref="CaptureSlots"/>; slot 0 is the parameter.
/// </summary>
/// <param name="decode">For an imported function, sets its body and outer function when first needed.</param>
internal sealed class Function(string name, Action? decode = null) : Symbol(Kind.Closure, Contents.Closure)
{
    private bool? isCheck;

    /// <summary>The nearest name in the source, for messages only.</summary>
    public string Name { get; } = name;

    /// <summary>It is the whole value of the binding called <see cref="Name"/>, apart from its captures.</summary>
    public bool IsNamed { get; set; }

    /// <summary>The member of the prelude that it is, if it is one.</summary>
    public Global? Predeclared { get; set; }

    /// <summary>It is a condition of a type, and takes the tuple of the variables that it mentions.</summary>
    public bool IsCondition { get; init; }

    /// <summary>It takes no real argument, and stands for evaluating a definition or the body of a loop.</summary>
    public bool IsThunk { get; init; }

    /// <summary>
    /// Its calls take too long to work out, so they are left as they are. That can only lose a proof.
    /// </summary>
    public bool IsLong { get; set; }

    /// <summary>
    /// The variable of a loop stands for it. All recursion in source text passes through one of these.
    /// </summary>
    public bool IsLoop { get; init; }

    /// <summary>The function in whose text it stands.</summary>
    public Function? Outer
    {
        get => Body is null ? null : field;
        set;
    }

    /// <summary>
    /// The type that it was read from, if it was, with slot <c>i</c> for the closure's argument <c>i</c>.
    /// </summary>
    public Term? Declared { get; init; }

    /// <summary>It was read from a type, so where its tree is stuck the real function may well not be.</summary>
    public bool IsAssumed => Declared is not null;

    /// <summary>
    /// It was lifted or read from a type, so a call among its constants is one that an earlier definition has made.
    /// </summary>
    public bool IsOfProgram
    {
        get => field || IsAssumed;
        set;
    }

    // The next three are set when the body has been built, since the body may mention this symbol.
    public ImmutableArray<int> CaptureSlots
    {
        get;
        set => field = field.IsDefault ? value : throw new InvalidOperationException("the captures are set already");
    }

    /// <summary>One entry for each slot: its name in the source, if it had one.</summary>
    public ImmutableArray<string?> SlotNames { get; set; }

    public Block Body
    {
        get
        {
            if (field is null)
            {
                decode?.Invoke();
            }

            return field!;
        }
        set => field = field is null ? value : throw new InvalidOperationException("a function has only one body");
    } = null!;

    /// <summary>It is no loop, and one of its own paths stops on purpose.</summary>
    public bool IsCheck => isCheck ??= !IsLoop && Outer?.IsLoop != true
        && Blocks().Any(block => block.Calls.Any(call => (call.Callee.Head as Function)?.Predeclared == Prelude.Fail));

    /// <summary>A new function with the same names, captures and slots.</summary>
    public Function WithoutBody(int moreSlots = 0) =>
        new(Name)
        {
            IsNamed = IsNamed,
            IsThunk = IsThunk,
            IsOfProgram = IsOfProgram,
            CaptureSlots = CaptureSlots,
            SlotNames = [.. SlotNames, .. new string?[moreSlots]],
        };

    /// <summary>Every block of the body, each before those inside it.</summary>
    public IEnumerable<Block> Blocks()
    {
        var pending = new Stack<Block>([Body]);
        while (pending.TryPop(out var block))
        {
            yield return block;
            for (var index = block.Arms.Length - 1; index >= 0; index--)
            {
                pending.Push(block.Arms[index].Body);
            }
        }
    }

    /// <summary>The values that the body calls, passes, matches and returns.</summary>
    public IEnumerable<Term> Templates() =>
        Blocks().SelectMany(block =>
            block.Calls.SelectMany(call => new[] { call.Callee, call.Argument }).Append(block.Value));

    /// <summary>The slots for one call: the argument and the captures, with the rest still to be filled.</summary>
    public T[] NewFrame<T>(IReadOnlyList<T> captures, T argument)
    {
        var frame = new T[SlotNames.Length];
        frame[0] = argument;
        for (var index = 0; index < CaptureSlots.Length; index++)
        {
            frame[CaptureSlots[index]] = captures[index];
        }

        return frame;
    }
}

/// <summary>
/// Makes its calls in order. Then it returns <see cref="Value"/> or, if it has arms, goes on in the first one that
/// matches <see cref="Value"/>, and is stuck if none does. All of its terms are values without calls, over slots.
/// </summary>
internal sealed class Block(ImmutableArray<CallStep> calls, Term value, ImmutableArray<Arm> arms, TextSpan span)
{
    private readonly ILookup<Symbol, Arm>? armsByTag =
        arms.Length > Budgets.ListedArms && arms.All(arm => arm.Pattern.Kind == Kind.Tag)
            ? arms.ToLookup(arm => arm.Pattern.Head)
            : null;

    public ImmutableArray<CallStep> Calls { get; } = calls;

    public Term Value { get; } = value;

    public ImmutableArray<Arm> Arms { get; } = arms;

    /// <summary>The match in the source; empty in a function that was read from a type.</summary>
    public TextSpan Span { get; } = span;

    public bool Returns => Arms.IsEmpty;

    /// <summary>The function whose result the block returns as it is, if it ends in such a call.</summary>
    public Term? TailCallee =>
        Returns && Value.Kind == Kind.Slot && Calls is [.., var last] && last.Result == Value.Index
            ? last.Callee
            : null;

    /// <summary>The arms, in order, less some that cannot match a value with this head.</summary>
    public IEnumerable<Arm> ArmsFor(Symbol head) =>
        armsByTag is not null && head.Kind == Kind.Tag ? armsByTag[head] : Arms;
}

/// <summary>The constraint <c>Callee &lt;: Argument -&gt; Result</c>, whose result is a slot.</summary>
internal readonly record struct CallStep(int Result, Term Callee, Term Argument, TextSpan Span);

/// <summary>
/// A pattern is made of slots (which it fills), <c>TOP</c>, unit, tags, pairs, fields and intersections of fields.
/// </summary>
/// <param name="Path">Where it stands, if it was written as a path of a function or a branch of an <c>if</c>.</param>
internal sealed record Arm(Term Pattern, Block Body, TextSpan? Path);
