using Relational.Language;

namespace Relational.Syntax;

/// <summary>The body of the predeclared alias <c>Data</c>, which cannot be written.</summary>
internal sealed record DataType : TypeExpr;

/// <summary>The value of a predeclared name. Lowering supplies it.</summary>
internal sealed record PredeclaredExpr(string Name) : Expr;

/// <summary>The outermost scope. Each of its names is built when it is first asked for.</summary>
internal sealed class Predeclared : Scope
{
    public const string Assert = "assert";
    public const string Unreachable = "unreachable";
    public const string Fail = "fail";

    private const int LastScalarValue = 0x10FFFF;

    private readonly Alias?[] _aliases = new Alias?[TypeNames.Length];
    private readonly Definition?[] _definitions = new Definition?[ValueNames.Length];

    public static string[] TypeNames { get; } = ["Int", "Nat", "Char", "Text", "List", "Bool", "True", "False", "Data"];

    public static string[] ValueNames { get; } = [Notation.True, Notation.False, Assert, Unreachable, Fail];

    /// <summary>The source of every predeclared name. It has no text.</summary>
    public static SourceText Source { get; } = new("<predeclared>", "");

    public static Predeclared Scope { get; } = new();

    public override IEnumerable<Definition> Values => [];

    public override IEnumerable<Alias> Types => [];

    public override Definition? FindValue(string name)
    {
        var at = Array.IndexOf(ValueNames, name);
        if (at >= 0 && _definitions[at] is null)
        {
            var definition = new Definition(new Identifier(name), null, new PredeclaredExpr(name), this, Source);
            Interlocked.CompareExchange(ref _definitions[at], definition, null);
        }

        return at < 0 ? null : _definitions[at];
    }

    public override Alias? FindType(string name)
    {
        var at = Array.IndexOf(TypeNames, name);
        if (at >= 0 && _aliases[at] is null)
        {
            Interlocked.CompareExchange(ref _aliases[at], name == "List" ? ListAlias() : PlainAlias(name), null);
        }

        return at < 0 ? null : _aliases[at];
    }

    private Alias PlainAlias(string name) => new(new TypeDeclaration(new(name), [], BodyOf(name)), this, Source);

    private Alias ListAlias()
    {
        var item = new NamedType("T");
        var cell = new TagType(Notation.Cons, new PairType(item, new NamedType("List", [item])));
        var declaration = new TypeDeclaration(new("List"), [new(item.Name)], new UnionType([new ListType([]), cell]));
        return new Alias(declaration, this, Source) { ParameterUses = [ParameterUse.Positive] };
    }

    private static TypeExpr BodyOf(string name) => name switch
    {
        "Int" => new RangeType(null, null),
        "Nat" => new RangeType(0, null),
        "Char" => new RangeType(0, LastScalarValue),
        "Text" => new TagType(Notation.Text, new NamedType("List", [new NamedType("Char")])),
        "Bool" => new UnionType([BodyOf("True"), BodyOf("False")]),
        "True" => new TagType(Notation.True, new UnitType()),
        "False" => new TagType(Notation.False, new UnitType()),
        "Data" => new DataType(),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };
}
