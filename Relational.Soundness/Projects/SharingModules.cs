using System.Collections.Immutable;
using Relational.Soundness.Generation;

namespace Relational.Soundness.Projects;

/// <summary>
/// Modules that pass around values that look alike, hide them behind annotations, and tell them apart by tests. What
/// the main one does is safe or not by which values are the same, and by which definitions return. Names come from a
/// small stock, so they hide one another.
/// </summary>
internal sealed class SharingModules : IModuleWriter
{
    private static readonly string[] Names = [.. "abcdeghkpqruvw".Select(letter => $"{letter}")];

    private readonly Dice _dice;
    private readonly Datum[] _things;
    private readonly string _thingType;
    private readonly List<List<Line>> _modules = [];
    private int _thingsWritten;

    public SharingModules(Dice dice)
    {
        _dice = dice;
        var size = dice.Percent(55) ? 3 + dice.Below(6) : LargeValueGenerator.Size(dice);
        var first = dice.Percent(70) ? Datum.RandomRecord(dice, size) : Datum.Random(dice, size);
        _things = [first, first.Vary(dice)];
        _thingType = dice.Percent(80) ? first.TypeWith(_things[1]) : string.Join(" | ", _things.Select(VagueType));
        var count = 2 + dice.Pick([0, 1, 1, 1, 1, 2]);
        for (var module = 0; module < count; module++)
        {
            _modules.Add(NewModule(module, isMain: module == count - 1));
        }
    }

    /// <summary>What a name is for. Each may be made from those before it.</summary>
    private enum Role
    {
        /// <summary>One of the values that look alike.</summary>
        Thing,

        /// <summary>0 or 1.</summary>
        Bit,

        /// <summary>A function from a thing to a bit.</summary>
        Test,

        /// <summary>A function from a test to two bits.</summary>
        Survey,

        /// <summary>A pair of bits.</summary>
        Bits,

        /// <summary>It never returns, and so can stand for anything.</summary>
        Endless,
    }

    public int Count => _modules.Count;

    public string TextOf(int module) => Join(_modules[module]);

    public string Variant(int module)
    {
        var lines = _modules[module];
        var changed = _dice.Pick(lines.FindAll(line => line.Rewrite is not null));
        return Join(lines.Select(line => ReferenceEquals(line, changed) ? line with { Text = line.Rewrite!() } : line));
    }

    private static string Join(IEnumerable<Line> lines) =>
        Preamble.Complete(string.Concat(lines.Select(line => line.Text)));

    private static Line Written(Func<string> write) => new(write(), write);

    private string VagueType(Datum thing) => thing.Type(_dice, vagueness: 30);

    private List<Line> NewModule(int module, bool isMain)
    {
        var (lines, scope) = (new List<Line>(), ImmutableList<Named>.Empty);
        lines.Add(new Line($"type Thing = {_thingType}\n"));
        void Import(int imported)
        {
            lines.Add(new Line(ProjectGenerator.Import(imported)));
            var exports = _modules[imported].Select(line => line.Declares).OfType<Named>().ToList();
            scope = exports.Aggregate(scope, Declare);

            // A name of its own that the import hides is no longer exported.
            lines = lines.ConvertAll(line =>
                exports.Exists(export => export.Name == line.Declares?.Name) ? line with { Declares = null } : line);
        }

        foreach (var earlier in Enumerable.Range(0, module).Where(each => each == module - 1 || _dice.Percent(70)))
        {
            Import(earlier);
        }

        foreach (var role in RolesFor(module, isMain))
        {
            var (name, known) = (NameFor(module, scope), scope);
            lines.Add(Written(() => Definition(name, role, known, module == 0)) with { Declares = new(name, role) });
            scope = Declare(scope, new Named(name, role));
            if (module > 0 && _dice.Percent(12))
            {
                Import(_dice.Below(module));
            }
        }

        lines.AddRange(isMain ? [Written(() => Result(scope))] : []);
        return lines;
    }

    private static ImmutableList<Named> Declare(ImmutableList<Named> scope, Named entry) =>
        scope.RemoveAll(other => other.Name == entry.Name).Add(entry);

    // Most names are new, so that enough is left in sight to compare.
    private string NameFor(int module, ImmutableList<Named> scope)
    {
        var unused = Names.Except(scope.Select(entry => entry.Name)).ToList();
        return unused.Count == 0 || (module > 0 && _dice.Percent(15)) ? _dice.Pick(Names) : _dice.Pick(unused);
    }

    private List<Role> RolesFor(int module, bool isMain)
    {
        Role[] roles = [Role.Thing, Role.Thing, Role.Bit, Role.Test];
        if (module > 0)
        {
            roles = isMain
                ? [_dice.Pick([Role.Bit, Role.Test, Role.Survey]), Role.Bits, Role.Bits]
                : [_dice.Pick(roles), Role.Bit, Role.Survey];
        }

        var chosen = roles.Where((_, at) => at == 1 || _dice.Percent(85)).ToList();
        if (!isMain && _dice.Percent(10))
        {
            chosen.Insert(_dice.Below(chosen.Count), Role.Endless);
        }

        return chosen;
    }

    private string Definition(string name, Role role, ImmutableList<Named> scope, bool isFirst)
    {
        var (type, chance) = role switch
        {
            Role.Thing => ("Thing", 85),
            Role.Bit => ("0 | 1", 85),
            Role.Test => ("TOP -> 0 | 1", 75),
            Role.Survey => ("(TOP -> 0 | 1) -> (0 | 1, 0 | 1)", 10),
            Role.Bits => (_dice.OneOf("(0 | 1, 0 | 1)", "Same"), 8),
            Role.Endless => (_dice.OneOf("BOT", "TOP", "0"), 30),
            _ => throw new ArgumentOutOfRangeException(nameof(role)),
        };

        // A second name for a value is a second way to reach it.
        var earlier = scope.FindAll(entry => entry.Role == role);
        if (earlier.Count > 0 && !isFirst && role != Role.Bits && _dice.Percent(60))
        {
            return $"let {name} = {_dice.Pick(earlier).Name}\n";
        }

        return $"let {name}{(_dice.Percent(chance) ? $" : {type}" : "")} = {Build(role, scope, depth: 2)}\n";
    }

    private string Result(ImmutableList<Named> scope)
    {
        var bits = Expression(Role.Bits, scope, depth: 3);
        return "in " + _dice.Below(20) switch
        {
            < 12 => bits,
            < 18 => $"{bits} |> ($ 0, 0 => @ $ 1, 1 => @)",
            18 => $"{bits} |> ($ 0, _ => @ $ _, 0 => @)",
            _ => $"{bits}.left(0)",
        } + "\n";
    }

    private string Expression(Role role, ImmutableList<Named> scope, int depth)
    {
        var mayBeEndless = _dice.Percent(5);
        var names = scope.FindAll(entry => entry.Role == role || (entry.Role == Role.Endless && mayBeEndless));
        return names.Count > 0 && _dice.Percent(role == Role.Bit ? 80 : 90)
            ? _dice.Pick(names).Name
            : Build(role, scope, depth - 1);
    }

    // Different names if there are any, since what is at stake is whether they name one value.
    private (string First, string Second) Two(Role role, ImmutableList<Named> scope, int depth)
    {
        var first = Expression(role, scope, depth);
        return (first, Expression(role, scope.RemoveAll(entry => entry.Name == first), depth));
    }

    private string Build(Role role, ImmutableList<Named> scope, int depth)
    {
        string Part(Role part) => Expression(part, scope, depth);

        // In a function's body, a name that never returns leaves the function itself a value.
        string EndlessOr(string other) =>
            scope.Find(entry => entry.Role == Role.Endless) is { } endless && _dice.Percent(75) ? endless.Name : other;

        switch (role)
        {
            case Role.Thing:
                return _things[_thingsWritten++ % _things.Length].Text;
            case Role.Bit:
                return depth <= 0 || scope.IsEmpty ? $"{_dice.Below(2)}" : $"{Part(Role.Test)}({Part(Role.Thing)})";
            case Role.Test:
                var passed = _dice.Below(2);
                var pattern = _dice.Percent(90)
                    ? _things[passed].PatternAgainst(_things[1 - passed])
                    : Datum.Random(_dice, 4).Pattern(_dice, vagueness: 30);
                var otherwise = _dice.Percent(75) ? "1" : Expression(Role.Bit, scope, depth: 0);
                return $"($ {pattern} => 0 $ _ => {EndlessOr(otherwise)})";
            case Role.Survey:
                var (first, second) = Two(Role.Thing, scope, depth);
                return $"($ test => (test({first}), {EndlessOr($"test({second})")}))";
            case Role.Bits when scope.Exists(entry => entry.Role == Role.Survey) && _dice.Percent(45):
                return $"{Part(Role.Survey)}({Part(Role.Test)})";
            case Role.Bits when _dice.Percent(35):
                var (test, things) = (Part(Role.Test), Two(Role.Thing, scope, depth));
                return $"({test}({things.First}), {test}({things.Second}))";
            case Role.Bits:
                var bits = Two(Role.Bit, scope, depth);
                return $"({bits.First}, {bits.Second})";
            case Role.Endless:
                return _dice.OneOf("loop($ self => self)", "loop($ self => $ x => self(x))(0)");
            default:
                throw new ArgumentOutOfRangeException(nameof(role));
        }
    }

    private sealed record Named(string Name, Role Role);

    /// <param name="Rewrite">Writes another text that could stand in its place.</param>
    private sealed record Line(string Text, Func<string>? Rewrite = null)
    {
        public Named? Declares { get; init; }
    }
}
