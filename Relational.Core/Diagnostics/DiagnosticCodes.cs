namespace Relational.Diagnostics;

/// <summary>Every diagnostic code. Codes are stable, and each has an entry in docs/diagnostics.md.</summary>
internal static class DiagnosticCodes
{
    // Reading and parsing
    public const string UnreadableFile = "unreadable-file";
    public const string BadEncoding = "bad-encoding";
    public const string OverLimit = "over-limit";
    public const string Syntax = "syntax";
    public const string TagTakesPair = "tag-takes-pair";
    public const string BinderTakesUnion = "binder-takes-union";
    public const string RecordAsFunction = "record-as-function";

    // Names and the form of types
    public const string UnboundName = "unbound-name";
    public const string UnboundType = "unbound-type";
    public const string DuplicateLabel = "duplicate-label";
    public const string DuplicateVariable = "duplicate-variable";
    public const string UnevenAlternatives = "uneven-alternatives";
    public const string AliasArity = "alias-arity";
    public const string IrregularRecursion = "irregular-recursion";
    public const string NegativeRecursion = "negative-recursion";
    public const string BadGreatestFixpoint = "bad-gfp";
    public const string BadDifference = "bad-difference";

    // Imports
    public const string UnresolvedImport = "unresolved-import";
    public const string ImportCycle = "import-cycle";
    public const string ImportFailed = "import-failed";

    // Checking
    public const string AnnotationRefuted = "annotation-refuted";
    public const string AnnotationUnproved = "annotation-unproved";
    public const string Stuck = "stuck";
    public const string SafetyUnproved = "safety-unproved";

    public const string TerminationUnproved = "termination-unproved";
    public const string PathAlwaysStuck = "path-always-stuck";
    public const string HiddenPath = "hidden-path";
    public const string StuckCondition = "stuck-condition";
    public const string NeverReturns = "never-returns";
    public const string BadLoop = "bad-loop";
    public const string InternalError = "internal-error";

    // Running
    public const string OutOfSteps = "out-of-steps";
    public const string Failed = "failed";
    public const string NoDefinition = "no-definition";

    // Erlang and Elixir
    public const string SpecBroken = "spec-broken";
    public const string CanCrash = "can-crash";
    public const string OpaqueInvariant = "opaque-invariant";
    public const string DoesNotCompile = "does-not-compile";

    // The companion calculi
    public const string NotInSystem = "not-in-system";
    public const string IllFormedType = "ill-formed-type";
    public const string NotARefinement = "not-a-refinement";
    public const string ShapeMismatch = "shape-mismatch";
    public const string RefinementMismatch = "refinement-mismatch";
}
