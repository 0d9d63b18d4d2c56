using System.Collections.Immutable;
using System.Text;

namespace Relational.Soundness.Generation;

/// <summary>A generated file.</summary>
/// <param name="Text">The whole file, with the part of the prelude that it uses.</param>
/// <param name="PreludeLength">Where the prelude ends.</param>
/// <param name="Doubtful">The definitions that may be stuck on some input of their sort.</param>
/// <param name="Probes">Calls of those definitions, which can show that their paths are of use.</param>
internal sealed record GeneratedProgram(
    string Text, int PreludeLength, ImmutableHashSet<string> Doubtful, ImmutableArray<string> Probes)
{
    /// <summary>By the way it was built, it is safe and each of its annotations is true.</summary>
    public bool IsTrue { get; init; }

    /// <summary>By the way it was built, its last annotation is false.</summary>
    public bool IsFalse { get; init; }

    /// <summary>The text, after the part of the prelude that it uses.</summary>
    public static GeneratedProgram Of(string text, BasicTypes basics = BasicTypes.Declared)
    {
        var file = Preamble.Complete(text, basics);
        return new GeneratedProgram(file, file.Length - text.Length, [], []);
    }
}

/// <summary>
/// Writes whole files: a few functions, each of which may use the earlier ones, and a call of the last.
/// </summary>
internal sealed class ProgramGenerator
{
    private const int ProbesEach = 8;

    private readonly Dice _dice;
    private readonly ExpressionGenerator _expressions;
    private readonly StringBuilder _text = new();
    private readonly HashSet<string> _doubtful = [];
    private readonly List<string> _probes = [];
    private Repertoire _context = Repertoire.Empty;
    private int _definitions;

    private ProgramGenerator(Dice dice, int risk, int localAnnotations, int largeLeaves = 0)
    {
        _dice = dice;
        _expressions = new(dice, risk) { LocalAnnotations = localAnnotations, LargeLeaves = largeLeaves };
    }

    /// <summary>A program that ML would accept, with every match complete. Its annotations are its sorts.</summary>
    public static GeneratedProgram Typed(Dice dice, int annotations)
    {
        var generator = new ProgramGenerator(dice, risk: 0, annotations);
        var program = generator.Program(sort => dice.Percent(annotations) ? sort.Type : null, annotations);
        return program with { IsTrue = true };
    }

    /// <summary>Like <see cref="Partial"/>, with large numerals and long lists.</summary>
    public static GeneratedProgram WithLargeLeaves(Dice dice) =>
        new ProgramGenerator(dice, risk: 14, localAnnotations: 0, largeLeaves: 40).Program(_ => null, 0);

    /// <summary>A program with no annotation, whose safety depends on the values that reach each part of it.</summary>
    public static GeneratedProgram Partial(Dice dice) =>
        new ProgramGenerator(dice, risk: 14, localAnnotations: 0).Program(_ => null, preludeAnnotations: 0);

    /// <summary>A program whose annotations are guesses, and whose later code relies on them.</summary>
    public static GeneratedProgram Claims(Dice dice)
    {
        if (dice.Percent(8))
        {
            return new ProgramGenerator(dice, risk: 0, localAnnotations: 0).Reflexivity();
        }

        var claims = new ClaimGenerator(dice);
        var generator = new ProgramGenerator(dice, risk: 5, localAnnotations: 10);
        return dice.Percent(30)
            ? generator.Comparison(claims)
            : generator.Program(sort => dice.Percent(70) ? claims.Claim(sort) : null, preludeAnnotations: 15);
    }

    private GeneratedProgram Program(Func<FunctionSort, string?> annotate, int preludeAnnotations)
    {
        for (var helpers = _dice.Below(3); helpers > 0; helpers--)
        {
            Define(RandomFunction(), annotate);
        }

        var sort = RandomFunction();
        var name = Define(sort, annotate);
        _text.Append("in ").Append(Call(name, sort, _expressions, _context, depth: _dice.Below(3))).Append('\n');
        return Finish(preludeAnnotations);
    }

    /// <summary>Claims a relation between two expressions over the same input.</summary>
    private GeneratedProgram Comparison(ClaimGenerator claims)
    {
        var compared = _dice.Percent(65) ? Sort.Nat : new ListSort(Sort.Nat);
        var domain = _dice.Percent(50) ? compared : new PairSort(compared, compared);
        var name = Define(new FunctionSort(domain, compared), _ => null);
        var other = _expressions.Expression(compared, _context.With("x", domain), depth: 1 + _dice.Below(2));
        var sides = _dice.Percent(50) ? $"{name}(x), {other}" : $"{other}, {name}(x)";
        var claim = $"let claim : {claims.Refine(domain)} -> {claims.Relation(compared, compared)} = $ x => {sides}\n";
        _text.Append(claim);
        return Finish(preludeAnnotations: 0);
    }

    /// <summary>Claims that no function tells apart two copies of one expression, which may hold functions.</summary>
    private GeneratedProgram Reflexivity()
    {
        var (input, sort) = (Sort.Random(_dice, 1), _dice.Percent(60) ? RandomFunction() : Sort.Random(_dice, 2));
        var copied = _expressions.Expression(sort, _context.With("x", input), depth: 1);
        var observer = $"{_dice.OneOf("TOP", sort.Type)} -> {_dice.OneOf("Bool", "Nat")}";
        var claim = $"let claim : ({observer}, {input.Type}) -> Same = $ see, x => see({copied}), see({copied})\n";
        _text.Append(claim);
        return Finish(preludeAnnotations: 0) with { IsTrue = true };
    }

    private FunctionSort RandomFunction()
    {
        var result = Sort.Random(_dice, _dice.Below(2));
        return _dice.Below(10) switch
        {
            < 4 => new FunctionSort(Sort.RandomInductive(_dice), result),
            < 6 => new FunctionSort(
                new PairSort(Sort.RandomInductive(_dice), _dice.Percent(60) ? result : Sort.Random(_dice, 1)), result),
            < 8 => new FunctionSort(
                new FunctionSort(Sort.Random(_dice, 0), _dice.Percent(60) ? result : Sort.Random(_dice, 0)),
                new FunctionSort(Sort.RandomInductive(_dice), result)),
            _ => new FunctionSort(Sort.Random(_dice, 2), result),
        };
    }

    private string Define(FunctionSort sort, Func<FunctionSort, string?> annotate)
    {
        var name = $"f{++_definitions}";
        var risks = _expressions.Risks;
        var body = _expressions.Introduce(sort, _context, depth: 2 + _dice.Below(2));
        var annotation = annotate(sort) is { } type ? $" : {type}" : "";
        _text.Append("let ").Append(name).Append(annotation).Append(" = ").Append(body).Append('\n');
        _context = _context.With(name, sort);
        if (_expressions.Risks > risks || Tokens.Words(body).Any(_doubtful.Contains))
        {
            _doubtful.Add(name);
            var values = new ExpressionGenerator(_dice, risk: 0);
            _probes.AddRange(
                Enumerable.Range(0, ProbesEach).Select(_ => Call(name, sort, values, Repertoire.Empty, depth: 0)));
        }

        return name;
    }

    private static string Call(string callee, Sort sort, ExpressionGenerator arguments, Repertoire scope, int depth) =>
        sort switch
        {
            FunctionSort(var domain, var result) =>
                Call($"{callee}({arguments.Expression(domain, scope, depth)})", result, arguments, scope, depth),
            StreamSort => $"{callee}(@).right(@).left",
            _ => callee,
        };

    private GeneratedProgram Finish(int preludeAnnotations)
    {
        var file = Preamble.Complete(
            _text.ToString(), Preamble.RandomBasics(_dice), () => _dice.Percent(preludeAnnotations));
        return new GeneratedProgram(file, file.Length - _text.Length, [.. _doubtful], [.. _probes.Distinct()]);
    }
}
