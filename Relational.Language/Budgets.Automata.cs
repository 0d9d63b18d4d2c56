namespace Relational;

/// <summary>Running functions on tree automata.</summary>
internal sealed partial class Budgets
{
    /// <summary>Steps for one question to the automata analysis.</summary>
    public const int AutomataSteps = 600_000;

    /// <summary>Steps for a first answer, before inputs and results are rounded up to the declared datatypes.</summary>
    public const int ExactAutomataSteps = 100_000;

    /// <summary>Further steps for each of a function's first inputs, so that a large program has room.</summary>
    public const int AutomataStepsForAFunction = 200;

    /// <summary>Inputs of one function, in one question, that are kept to <see cref="DetailedDepth"/>.</summary>
    public static int DetailedInputs => Threshold(3);

    /// <summary>Tags that such an input may spell out above its recursion.</summary>
    public static int DetailedDepth => Threshold(16);

    /// <summary>Tags that a later input may.</summary>
    public static int CoarseDepth => Threshold(4);

    /// <summary>Tags that stay as they are at the top of an input that is too deep.</summary>
    public static int KeptDepth => Threshold(2);

    /// <summary>Times that an automaton may grow before it becomes <c>TOP</c>.</summary>
    public static int WideningRounds => Threshold(16);

    /// <summary>Times that an automaton may grow before widening becomes one degree bolder.</summary>
    public static int CautiousRounds => Threshold(3);

    /// <summary>
    /// Nested calls of one function that are each summarised for their own input. Widening joins two.
    /// </summary>
    public const int ExactRecursiveInputs = 2;

    /// <summary>The same, while the input does not grow.</summary>
    public static int ShrinkingRecursiveInputs => Threshold(7);

    /// <summary>Automata kept apart for the values that earlier paths have not matched.</summary>
    public static int UnmatchedAutomata => Threshold(32);

    /// <summary>Arguments in a row for which a polymorphic function waits before it is instantiated.</summary>
    public static int CurriedArguments => Threshold(8);

    /// <summary>Calls of declared functions that are being worked out at once, each for the sake of the last.</summary>
    public const int NestedInstantiations = 8;

    /// <summary>Places that arguments flow to in one round of instantiation.</summary>
    public const int Flows = 2000;
}
