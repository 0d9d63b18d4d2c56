namespace Relational.Soundness.Generation;

/// <summary>
/// Writes recursive types whose clauses have constraints, and programs that claim small and large values to be in
/// them. A premise may be smaller than its conclusion, equal to it or larger, so some clauses only go round in circles.
/// </summary>
internal sealed class RecursiveTypeGenerator
{
    /// <summary>Ways to build a value, each written alike as an expression, a pattern and a type.</summary>
    private static readonly (string Start, string Before, string After)[] Spines =
    [
        ("0", "<succ> ", ""), ("0", "<succ> ", ""), ("[]", "<cons>(0, ", ")"), ("@", "<a> ", ""), ("@", "(1, ", ")"),
    ];

    private readonly Dice _dice;
    private readonly (string Start, string Before, string After) _spine;

    public RecursiveTypeGenerator(Dice dice)
        : this(dice, dice.Below(Spines.Length)) { }

    private RecursiveTypeGenerator(Dice dice, int spine)
    {
        _dice = dice;
        _spine = Spines[spine];
    }

    /// <summary>The body of an alias of this name that relates two numbers.</summary>
    public static string NumberRelation(Dice dice, string name) =>
        new RecursiveTypeGenerator(dice, spine: 0).Clauses(name, isRelation: true);

    public GeneratedProgram Program()
    {
        var isRelation = _dice.Percent(35);
        var types = $"type All = {_spine.Start} | {Steps(1, "All")}\ntype R = {Clauses("R", isRelation)}\n";
        return GeneratedProgram.Of(types + (isRelation ? RelationClaims() : SetClaims()));
    }

    private string SetClaims()
    {
        var value = Value();
        var cases = string.Join(
            " ", Enumerable.Range(0, 1 + _dice.Below(2)).Select(n => $"$ {Steps(n, _spine.Start)} => 0"));
        return _dice.Below(10) switch
        {
            < 3 => $"let x : R = {value}\n",
            < 5 => $"let f : R -> 0 = {cases}\nin f({value})\n",
            < 7 => $"let f : {_dice.OneOf("R", "All")} -> R = $ x => {Steps(Count(), "x")}\nin f({_spine.Start})\n",
            < 8 => $"let x : All \\ R = {value}\n",
            < 9 => $"let x : (R, R & All) = {value}, {Value()}\n",
            _ => $"type S = {Clauses("S", isRelation: false)}\nlet f : R -> S = $ x => {Steps(_dice.Below(2), "x")}\n",
        };
    }

    private string RelationClaims()
    {
        var value = Value();
        return _dice.Below(10) switch
        {
            < 4 => $"let x : R = {value}, {(_dice.Percent(50) ? value : Value())}\n",
            < 7 => $"let f : All -> R = $ x => {Steps(Count(), "x")}, {Steps(_dice.Below(3), "x")}\n",
            < 9 =>
                $"let f : R -> {_dice.OneOf("R", "Same")} = $ x, y => {_dice.OneOf("y, x", $"{Steps(1, "x")}, y")}\n",
            _ => $"let f : ALL[X] X -> EXI[Y ; (X, Y) <: R] Y = $ x => {_dice.OneOf("x", Steps(1, "x"), value)}\n",
        };
    }

    private string Clauses(string name, bool isRelation)
    {
        string Start() => _dice.Percent(20) ? "TOP" : Steps(_dice.Below(4) / 3, _spine.Start);
        var first = isRelation ? $"({Start()}, {Start()})" : Steps(_dice.Below(4) / 3, _spine.Start);
        var others = Enumerable.Range(0, 1 + (_dice.Below(3) / 2)).Select(_ => Clause(name, isRelation));
        return string.Join(" | ", others.Prepend(first));
    }

    private string Clause(string name, bool isRelation)
    {
        string Subject(int least)
        {
            string Part(string variable) => Steps(_dice.Percent(65) ? least : _dice.Below(3), variable);
            return isRelation ? $"({Part("X")}, {Part("Y")})" : Part("X");
        }

        var premises = Enumerable.Range(0, 1 + (_dice.Below(5) / 4)).Select(_ => $" ; {Subject(0)} <: {name}");
        var side = _dice.Percent(10) ? $" ; X <: TOP \\ {Steps(_dice.Below(3), _spine.Start)}" : "";
        return $"(EXI[{(isRelation ? "X Y" : "X")}{string.Concat(premises)}{side}] {Subject(1)})";
    }

    private int Count() =>
        _dice.Percent(55) ? _dice.Below(5) : Math.Min(LargeValueGenerator.Size(_dice), 100 + _dice.Below(8));

    private string Value() => Steps(Count(), _spine.Start);

    private string Steps(int count, string inner) => inner == "0"
        ? $"{count}"
        : string.Concat(Enumerable.Repeat(_spine.Before, count)) + inner
            + string.Concat(Enumerable.Repeat(_spine.After, count));
}
