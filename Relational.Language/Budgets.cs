namespace Relational;

/// <summary>
/// All that the engine may spend, in steps unless said otherwise. Reaching a limit can lose a proof, and can never gain
/// one. The static members are fixed; the others follow the user's factor.
/// </summary>
internal sealed class Budgets(double scale)
{
    /// <summary>Unknown values that a printed type names one by one, before its users name the whole as one.</summary>
    public const int NamedConstants = 32;

    /// <summary>Steps for reading one alias or one <c>assume</c> as a function.</summary>
    public const int ReadingSteps = 4_000_000;

    /// <summary>
    /// What it costs a reading to expand an alias with parameters, which can double a type each time.
    /// </summary>
    public const int ReadingStepsForAnInstance = 200;

    /// <summary>Aliases that one reading expands because each use is another record or function.</summary>
    public const int ReadingCopies = 256;

    /// <summary>Nodes in a pattern or a value with variables that is read from a type.</summary>
    public const int ReadSize = 200_000;

    /// <summary>
    /// Nodes of a value that a <c>let</c> puts in place of its name. A larger one gets a slot, so that repeated lets
    /// cannot double a term's size again and again.
    /// </summary>
    public const int InlinedValueSize = 32;

    /// <summary>Steps for one question to the integer solver, unless the caller says otherwise.</summary>
    public const int ArithmeticSteps = 50_000;

    /// <summary>Splits on a fractional unknown, on one branch, before the solver looks for thin directions.</summary>
    public const int PlainIntegerSplits = 2;

    /// <summary>Splits for the sake of products on one branch, in the first pass. Each pass doubles them.</summary>
    public const int FirstProductSplits = 3;

    /// <summary>The same, in the last pass.</summary>
    public const int MostProductSplits = 192;

    /// <summary>Values of a remainder that are tried one by one, when its dividend is a factor.</summary>
    public const int RemainderCases = 4;

    /// <summary>Rounds of lemmas about products between two splits.</summary>
    public const int ProductLemmaRounds = 3;

    /// <summary>Lemmas that one such round adds.</summary>
    public const int ProductLemmasInARound = 12;

    /// <summary>The size of a polynomial past which no more equations are substituted into it.</summary>
    public const int RewrittenPolynomial = 200;

    /// <summary>The longest period in a set of integers.</summary>
    public const int IntegerSetPeriod = 4096;

    /// <summary>Steps for one question or definition of a companion calculus, unless the user gives a number.</summary>
    public const long CalculusSteps = 5_000_000;

    /// <summary>Size-change graphs in one closure.</summary>
    public const int SizeGraphs = 4000;

    /// <summary>Measures of one function.</summary>
    public const int Measures = 64;

    /// <summary>Nodes in two values whose sizes are compared.</summary>
    public const int MeasuredSize = 25_000;

    /// <summary>Steps of the search for a run through a path, for each step of the path's own text.</summary>
    public const int PathSteps = 400;

    /// <summary>Steps of the automata analysis that a module starts with, for paths that the search leaves open.</summary>
    public const int PathAutomatonSteps = 200_000;

    /// <summary>Steps that each such path adds to them.</summary>
    public const int PathAutomatonIncome = 60;

    /// <summary>Steps that are saved up before the next such path is looked at.</summary>
    public const int PathAutomatonLeast = 8000;

    /// <summary>Calls inside one another that the search for a run follows.</summary>
    public const int PathCallDepth = 32;

    /// <summary>Calls of one function inside one another that it follows, unless the argument is a constant.</summary>
    public const int PathUnfoldings = 2;

    /// <summary>Aliases that one of its runs unfolds to choose a value.</summary>
    public const int PathTypeUnfoldings = 16;

    /// <summary>The latest choices of an arm that it checks again at each step.</summary>
    public const int RecheckedArms = 8;

    /// <summary>Nodes in a value that is searched for a misspelt label.</summary>
    public const int WordedSize = 1000;

    /// <summary>Steps for one question to the automata analysis.</summary>
    public const int AutomataSteps = 600_000;

    /// <summary>Further steps for each of a function's first inputs, so that a large program has room.</summary>
    public const int AutomataStepsForAFunction = 200;

    /// <summary>Inputs of one function, in one question, that are kept to <see cref="DetailedDepth"/>.</summary>
    public const int DetailedInputs = 3;

    /// <summary>Tags that such an input may spell out above its recursion.</summary>
    public const int DetailedDepth = 16;

    /// <summary>Tags that a later input may.</summary>
    public const int CoarseDepth = 4;

    /// <summary>Tags that stay as they are at the top of an input that is too deep.</summary>
    public const int KeptDepth = 2;

    /// <summary>Times that an automaton may grow before it becomes <c>TOP</c>.</summary>
    public const int WideningRounds = 16;

    /// <summary>Times that an automaton may grow before widening becomes one degree bolder.</summary>
    public const int CautiousRounds = 3;

    /// <summary>Nested calls of one function that are each summarised for their own input.</summary>
    public const int ExactRecursiveInputs = 2;

    /// <summary>The same, while the input does not grow.</summary>
    public const int ShrinkingRecursiveInputs = 7;

    /// <summary>Automata kept apart for the values that earlier paths have not matched.</summary>
    public const int UnmatchedAutomata = 32;

    /// <summary>Arguments in a row for which a polymorphic function waits before it is instantiated.</summary>
    public const int CurriedArguments = 8;

    /// <summary>Calls of declared functions that are being worked out at once, each for the sake of the last.</summary>
    public const int NestedInstantiations = 8;

    /// <summary>Places that arguments flow to in one round of instantiation.</summary>
    public const int Flows = 2000;

    /// <summary>Unfoldings for one call whose arguments are fully known.</summary>
    public const int GroundUnfoldings = 400_000;

    /// <summary>Unfoldings for one call whose arguments are partly unknown.</summary>
    public const int SymbolicUnfoldings = 4000;

    /// <summary>Constructors inside one another in a type whose emptiness is being decided.</summary>
    public const int TypeDepth = 25_000;

    /// <summary>Calls in progress at once.</summary>
    public const int CallDepth = 50_000;

    /// <summary>
    /// Nodes in a type of one form that a fact is taken apart by at once, before anything asks for it.
    /// </summary>
    public const int EagerForm = 256;

    /// <summary>Times that the facts of a goal are simplified by one another.</summary>
    public const int SimplificationPasses = 12;

    /// <summary>Calls followed when finding what a goal's own calls are known to have made.</summary>
    public const int TracedCalls = 80;

    /// <summary>Unfoldings in a row that do not shrink the claim, when a claim is derived from facts.</summary>
    public const int DerivationDepth = 4;

    /// <summary>Steps for one such derivation, beyond those that its size calls for.</summary>
    public const int DerivationSteps = 3000;

    /// <summary>Columns that a shape should fit in.</summary>
    public const int ShapeWidth = 96;

    /// <summary>Variables and constraints in one graph of the guesser of shapes.</summary>
    public const int ShapeFlows = 200_000;

    /// <summary>Nodes that each declared type adds to what the guesser may read of all of them.</summary>
    public const int ShapeDescriptionIncome = 2000;

    /// <summary>States of one guessed automaton.</summary>
    public const int ShapeStates = 12_000;

    /// <summary>Nodes of data that a module's shapes sum up. Past them, a value's shape is its type.</summary>
    public const int ShapeData = 300_000;

    /// <summary>States that the scheme of a function may have however short its text is.</summary>
    public const int ShapeLeastStates = 200;

    /// <summary>Calls of one parameter that get an arrow each.</summary>
    public const int ShapeArrows = 4;

    /// <summary>Rows looked at to tell which positions of a match are covered by its wildcards.</summary>
    public const int ShapeCoverSteps = 4000;

    /// <summary>Aliases tried for one part of a shape.</summary>
    public const int ShapeAliases = 32;

    /// <summary>Rounds in which parts of a shape are replaced by aliases.</summary>
    public const int ShapeRounds = 10;

    /// <summary>Smaller domains, or smaller results, tried for one shape.</summary>
    public const int ShapeAttempts = 32;

    /// <summary>Arrows in a shape that lists the cases of a function.</summary>
    public const int ShapeWorlds = 6;

    /// <summary>Layers of functions below a value that are looked into at once to prove its shape.</summary>
    public const int ShapeOpenLayers = 6;

    /// <summary>Steps for guessing and proving the shape of one binding.</summary>
    public const int ShapeGuessSteps = 6_000_000;

    /// <summary>What one state of a guess costs each time that the guess is rewritten.</summary>
    public const int ShapeStepsForAState = 200;

    /// <summary>Runs that use up their steps before the search for a path gives up on all that are left.</summary>
    public const int PathCutRuns = 32;

    /// <summary>Random worlds in which a conjecture must hold before it is worth a proof.</summary>
    public const int Samples = 24;

    /// <summary>Steps for all of those worlds.</summary>
    public const int TestSteps = 4000;

    /// <summary>Steps for making up one such world.</summary>
    public const int SampleSteps = 600;

    /// <summary>Unfoldings for one call in such a world.</summary>
    public const int SampleUnfoldings = 500;

    /// <summary>Tests of functions, or inventions of values, inside one another in such a world.</summary>
    public const int SampleCallDepth = 4;

    /// <summary>Values drawn from a type's automaton before the type is unfolded instead.</summary>
    public const int SampleDraws = 3;

    /// <summary>Rounds in which the arguments of a made-up polymorphic function add to its instance.</summary>
    public const int SampleInstanceRounds = 3;

    /// <summary>Steps on one branch that need no choice, such as splitting on a condition.</summary>
    public const int ForcedSteps = 48;

    /// <summary>Nodes of a constraint that cost one step at each goal that has it.</summary>
    public const int NodesForAStep = 256;

    /// <summary>Facts that may be gathered while a goal is split into obligations.</summary>
    public const int PlannedFacts = 12;

    /// <summary>Rewritten forms of a claim that is no equation.</summary>
    public const int Variants = 10;

    /// <summary>Instances of one hypothesis or lemma that are tried at one goal.</summary>
    public const int Instances = 8;

    /// <summary>Claims that are proved apart, so that an earlier goal can be cited or a witness taken.</summary>
    public const int Conditions = 2;

    /// <summary>Variables or facts that are tried for a case split at one goal.</summary>
    public const int SplitChoices = 4;

    /// <summary>Steps for rewriting the two sides of an equation in every way.</summary>
    public const int RewritingSteps = 1000;

    /// <summary>Rewrites on the way to the least form of a term.</summary>
    public const int OrderedRewrites = 60;

    /// <summary>Symbols in the terms that exploration compares.</summary>
    public const int ExploredSize = 8;

    /// <summary>Unfoldings for one call in exploration; a term that needs more is left out.</summary>
    public const int ExploredUnfoldings = 120;

    /// <summary>Terms that one exploration keeps.</summary>
    public const int ExploredTerms = 5000;

    /// <summary>Conjectures that are tried again each time that exploration has found new lemmas.</summary>
    public const int RetriedConjectures = 4;

    /// <summary>One annotation, or the safety of one definition.</summary>
    public long Claim { get; } = Scaled(5_000_000, scale);

    /// <summary>The part of that for one obligation before any exploration.</summary>
    public long Direct { get; } = Scaled(250_000, scale);

    /// <summary>A first try at a claim, before it is tested.</summary>
    public long Brief { get; } = Scaled(30_000, scale);

    /// <summary>One conjecture from exploration.</summary>
    public long Conjecture { get; } = Scaled(120_000, scale);

    /// <summary>Replaying one proof.</summary>
    public long Replay { get; } = Scaled(24_000_000, Math.Max(scale, 1));

    /// <summary>Verifying one guess at a shape.</summary>
    public long Shape { get; } = Scaled(200_000, scale);

    /// <summary>A lemma that may itself use this many layers of lemmas.</summary>
    public long Lemma(int layers) => Scaled(30_000L << (3 * layers), scale);

    private static long Scaled(long steps, double scale) => (long)Math.Clamp(steps * scale, 1, 1e15);
}
