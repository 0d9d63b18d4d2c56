namespace Relational.Syntax;

/// <summary>Walks over syntax of any kind.</summary>
internal static class SyntaxTree
{
    /// <summary>The expressions, patterns, types, paths and constraints directly inside a node.</summary>
    public static IEnumerable<SyntaxNode> Children(this SyntaxNode node) => node switch
    {
        TypeExpr type => ChildrenOf(type),
        Expr expr => ChildrenOf(expr),
        TagPattern tag => [tag.Body],
        PairPattern pair => [pair.Left, pair.Right],
        ListPattern list => list.Items,
        RecordPattern record => record.Fields.Select(field => field.Value),
        FunctionPath path => [path.Pattern, path.Body],
        Constraint constraint => [constraint.Lower, constraint.Upper],
        LetDeclaration { Annotation: { } annotation } let => [annotation, let.Value],
        LetDeclaration let => [let.Value],
        TypeDeclaration alias => [alias.Body],
        AssumeDeclaration assume => [assume.Type],
        _ => [],
    };

    /// <summary>Whether a name occurs free in a type.</summary>
    public static bool Mentions(this TypeExpr type, string name) => MentionsType(type, name);

    private static bool MentionsType(SyntaxNode node, string name) => node switch
    {
        NamedType named when named.Name == name => true,
        FixpointType fixpoint when fixpoint.Variable.Text == name => false,
        QuantifiedType quantified when quantified.Variables.Any(variable => variable.Text == name) => false,
        _ => node.Children().Any(child => MentionsType(child, name)),
    };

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
        QuantifiedType quantified => [.. quantified.Constraints, quantified.Body],
        FixpointType fixpoint => [fixpoint.Body],
        _ => [],
    };
}
