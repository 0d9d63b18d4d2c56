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
    private static readonly string[] Names = ["a", "b", "c", "d", "e", "g", "k", "p"];

    private readonly Dice _dice;
    private readonly Datum[] _things;
    private readonly string _thingType;
    private readonly List<List<Line>> _modules = [];

    public SharingModules(Dice dice)
    {
        _dice = dice;
        var size = dice.Percent(55) ? 3 + dice.Below(6) : LargeValueGenerator.Size(dice);
        var first = dice.Percent(70) ? Datum.RandomRecord(dice, size) : Datum.Random(dice, size);
        _things = [first, first.Vary(dice)];
        _thingType = CommonType();
        var count = 2 + dice.Pick([0, 1, 1, 1, 2]);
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
        Prelude.Complete(string.Concat(lines.Select(line => line.Text)));

    private static Line Written(Func<string> write) => new(write(), write);

    // A type that hides their difference is the same whichever of them it is drawn from.
    private string CommonType()
    {
        for (var attempt = 0; attempt < 8; attempt++)
        {
            var seed = _dice.Below(int.MaxValue);
            var types = Array.ConvertAll(_things, thing => thing.Type(new Dice(seed, 0), vagueness: 30));
            if (types[0] == types[1] && types[0] is not ("TOP" or "{}"))
            {
                return types[0];
            }
        }

        return string.Join(" | ", _things.Select(thing => thing.Type(_dice, vagueness: 0)));
    }

    private List<Line> NewModule(int module, bool isMain)
    {
        var (lines, scope) = (new List<Line>(), ImmutableList<(string Name, Role Role)>.Empty);
        lines.Add(new Line($"type Thing = {_thingType}\n"));
        void Import(int imported)
        {
            lines.Add(new Line(ProjectGenerator.Import(imported)));
            var exports = _modules[imported].Select(line => line.Declares).OfType<(string Name, Role)>().ToList();
            scope = exports.Aggregate(scope, Declare);

            // A name of its own that the import hides is no longer exported.
            lines = lines.ConvertAll(line =>
                exports.Exists(export => export.Name == line.Declares?.Name) ? line with { Declares = null } : line);
        }

        foreach (var earlier in Enumerable.Range(0, module).Where(each => each == module - 1 || _dice.Percent(50)))
        {
            Import(earlier);
        }

        for (var count = (module == 0 ? 2 : 1) + _dice.Below(2); count > 0; count--)
        {
            var (name, role, known) = (_dice.Pick(Names), RoleFor(module, isMain), scope);
            lines.Add(Written(() => Definition(name, role, known)) with { Declares = (name, role) });
            scope = Declare(scope, (name, role));
            if (module > 0 && _dice.Percent(25))
            {
                Import(_dice.Below(module));
            }
        }

        lines.AddRange(isMain ? [Written(() => Result(scope))] : []);
        return lines;
    }

    private static ImmutableList<(string Name, Role Role)> Declare(
        ImmutableList<(string Name, Role Role)> scope, (string Name, Role Role) entry) =>
        scope.RemoveAll(other => other.Name == entry.Name).Add(entry);

    private Role RoleFor(int module, bool isMain)
    {
        if (!isMain && _dice.Percent(5))
        {
            return Role.Endless;
        }

        return module == 0
            ? _dice.Pick([Role.Thing, Role.Thing, Role.Thing, Role.Thing, Role.Bit, Role.Test])
            : _dice.Pick([Role.Thing, Role.Bit, Role.Test, Role.Test, isMain ? Role.Bits : Role.Survey, Role.Survey]);
    }

    private string Definition(string name, Role role, ImmutableList<(string Name, Role Role)> scope)
    {
        var (type, chance) = role switch
        {
            Role.Thing => ("Thing", 70),
            Role.Bit => ("0 | 1", 60),
            Role.Test => ("TOP -> 0 | 1", 60),
            Role.Survey => ("(TOP -> 0 | 1) -> (0 | 1, 0 | 1)", 10),
            Role.Bits => (_dice.OneOf("(0 | 1, 0 | 1)", "Same"), 20),
            Role.Endless => (_dice.OneOf("BOT", "TOP", "0"), 30),
            _ => throw new ArgumentOutOfRangeException(nameof(role)),
        };
        var body = _dice.Percent(25) ? Expression(role, scope, depth: 2) : Build(role, scope, depth: 2);
        return $"let {name}{(_dice.Percent(chance) ? $" : {type}" : "")} = {body}\n";
    }

    private string Result(ImmutableList<(string Name, Role Role)> scope)
    {
        var bits = Expression(Role.Bits, scope, depth: 3);
        return "in " + _dice.Below(10) switch
        {
            < 5 => bits,
            < 8 => $"{bits} |> ($ 0, 0 => @ $ 1, 1 => @)",
            8 => $"{bits} |> ($ 0, _ => @ $ _, 0 => @)",
            _ => $"{bits}.left(0)",
        } + "\n";
    }

    private string Expression(Role role, ImmutableList<(string Name, Role Role)> scope, int depth)
    {
        var mayBeEndless = _dice.Percent(30);
        var names = scope.FindAll(entry => entry.Role == role || (entry.Role == Role.Endless && mayBeEndless));
        return names.Count > 0 && _dice.Percent(role == Role.Bit ? 50 : 90)
            ? _dice.Pick(names).Name
            : Build(role, scope, depth - 1);
    }

    private string Build(Role role, ImmutableList<(string Name, Role Role)> scope, int depth)
    {
        string Part(Role part) => Expression(part, scope, depth);
        switch (role)
        {
            case Role.Thing:
                return _dice.Pick(_things).Text;
            case Role.Bit:
                return depth <= 0 || scope.IsEmpty ? $"{_dice.Below(2)}" : $"{Part(Role.Test)}({Part(Role.Thing)})";
            case Role.Test:
                var otherwise = _dice.Percent(75) ? "1" : Expression(Role.Bit, scope, depth: 0);
                return $"($ {_dice.Pick(_things).Pattern(_dice, vagueness: 15)} => 0 $ _ => {otherwise})";
            case Role.Survey:
                string Asked() => _dice.Percent(85) ? $"test({Part(Role.Thing)})" : Part(Role.Bit);
                return $"($ test => ({Asked()}, {Asked()}))";
            case Role.Bits:
                return scope.Exists(entry => entry.Role == Role.Survey) && _dice.Percent(75)
                    ? $"{Part(Role.Survey)}({Part(Role.Test)})"
                    : $"({Part(Role.Bit)}, {Part(Role.Bit)})";
            case Role.Endless:
                return _dice.OneOf("loop($ self => self)", "loop($ self => $ x => self(x))(0)");
            default:
                throw new ArgumentOutOfRangeException(nameof(role));
        }
    }

    /// <param name="Rewrite">Writes another text that could stand in its place.</param>
    private sealed record Line(string Text, Func<string>? Rewrite = null)
    {
        public (string Name, Role Role)? Declares { get; init; }
    }
}
