namespace Relational.Syntax;

/// <summary>Walks over syntax of any kind.</summary>
internal static class SyntaxTree
{
    /// <summary>The expressions, patterns, types and other parts directly inside a node.</summary>
    public static IEnumerable<SyntaxNode> Children(this SyntaxNode node) => node switch
    {
        TypeExpr type => ChildrenOf(type),
        Expr expr => ChildrenOf(expr),
        TagPattern tag => [tag.Body],
        PairPattern pair => [pair.Left, pair.Right],
        ListPattern list => list.Items,
        RecordPattern record => record.Fields.Select(field => field.Value),
        ConsPattern cons => [cons.Head, cons.Tail],
        OrPattern either => either.Alternatives,
        AsPattern named => [named.Body],
        TypePart part => [part.Type],
        RecursiveFunction { Annotation: { } annotation } recursive => [annotation, recursive.Function],
        RecursiveFunction recursive => [recursive.Function],
        LetRecDeclaration let => let.Functions,
        FunctionPath { Guard: { } guard } path => [path.Pattern, guard, path.Body],
        FunctionPath path => [path.Pattern, path.Body],
        Constraint constraint => [constraint.Lower, constraint.Upper],
        LetDeclaration { Annotation: { } annotation } let => [annotation, let.Value],
        LetDeclaration let => [let.Value],
        TypeDeclaration alias => [alias.Body],
        AssumeDeclaration assume => [assume.Type],
        _ => [],
    };

    /// <summary>Whether a name occurs free in a type, or in one of its conditions.</summary>
    public static bool Mentions(this TypeExpr type, string name) => Occurrences.In(type).Any(use => use.Name == name);

    /// <summary>The names that a pattern binds, in order. Of an or-pattern, those of its first alternative.</summary>
    public static List<Identifier> Variables(this Pattern pattern)
    {
        List<Identifier> variables = [];
        AddVariables(pattern, variables);
        return variables;
    }

    private static void AddVariables(SyntaxNode pattern, List<Identifier> variables)
    {
        foreach (var child in pattern is OrPattern either ? [either.Alternatives[0]] : pattern.Children())
        {
            AddVariables(child, variables);
        }

        if (pattern is NamePattern variable)
        {
            variables.Add(new Identifier(variable.Name) { Span = variable.Span });
        }
        else if (pattern is AsPattern named)
        {
            variables.Add(named.Name);
        }
    }

    private static IEnumerable<SyntaxNode> ChildrenOf(Expr expr) => expr switch
    {
        TagExpr tag => [tag.Body],
        PairExpr pair => [pair.Left, pair.Right],
        ListExpr list => list.Items,
        RecordExpr record => record.Fields.Select(field => field.Value),
        ProjectionExpr projection => [projection.Record],
        FunctionExpr function => function.Paths,
        CallExpr call => [call.Function, call.Argument],
        LetExpr { Annotation: { } annotation } let => [let.Pattern, annotation, let.Value, let.Body],
        LetExpr let => [let.Pattern, let.Value, let.Body],
        IfExpr choice => [choice.Condition, choice.WhenTrue, choice.WhenFalse],
        LoopExpr loop => [loop.Body],
        UnaryExpr unary => [unary.Operand],
        BinaryExpr binary => [binary.Left, binary.Right],
        UpdateExpr update => [update.Record, .. update.Fields.Select(field => field.Value)],
        LetRecExpr let => [.. let.Functions, let.Body],
        _ => [],
    };

    private static IEnumerable<SyntaxNode> ChildrenOf(TypeExpr type) => type switch
    {
        NamedType named => named.Arguments,
        TagType tag => [tag.Body],
        PairType pair => [pair.Left, pair.Right],
        ListType list => list.Items,
        RecordType record => record.Fields.Select(field => field.Value),
        UnionType union => union.Members,
        IntersectionType intersection => intersection.Members,
        DifferenceType difference => [difference.Kept, .. difference.Removed],
        ArrowType arrow => [arrow.Domain, arrow.Result],
        QuantifiedType quantified => [.. quantified.Constraints, .. quantified.Conditions, quantified.Body],
        FixpointType fixpoint => [fixpoint.Body],
        ExactRecordType record => record.Fields.Select(field => field.Value),
        UpdateType update => [update.Record, .. update.Fields.Select(field => field.Value)],
        NamedPartsType { Condition: { } condition } named => [.. named.Parts, condition],
        NamedPartsType named => named.Parts,
        _ => [],
    };
}
