using System.Text;

namespace Relational.Soundness.Generation;

/// <summary>
/// Writes programs about values, matches and shared terms that are past the engine's size thresholds. What is wrong
/// with one, if anything, is a single small part.
/// </summary>
internal sealed class LargeValueGenerator(Dice dice)
{
    /// <summary>A size on one side or the other of most thresholds.</summary>
    public static int Size(Dice dice) => dice.Pick([12, 30, 60, 64, 100, 128, 256]) + dice.Below(12);

    public GeneratedProgram Program() => dice.Below(10) switch
    {
        < 3 => ProgramGenerator.WithLargeLeaves(dice),
        < 5 => Annotated(),
        < 7 => GeneratedProgram.Of(Matched()),
        < 9 => GeneratedProgram.Of(ManyArms()),
        _ => GeneratedProgram.Of(Doubling()),
    };

    private Datum Near(Datum datum) => dice.Percent(50) ? datum : datum.Vary(dice);

    private GeneratedProgram Annotated()
    {
        var datum = Datum.Random(dice, Size(dice));
        var written = Near(datum);
        var type = datum.Type(dice, dice.Below(40));
        var text = dice.Percent(50)
            ? $"let v : {type} = {written.Text}\n"
            : $"let f : Nat -> (Nat, {type}) = $ n => (n, {written.Text})\n";
        return GeneratedProgram.Of(text) with { IsTrue = ReferenceEquals(written, datum) };
    }

    private string Matched()
    {
        var datum = Datum.Random(dice, Size(dice));
        var annotation = dice.Percent(40) ? $" : {datum.Type(dice, 10)}" : "";
        var arms = Enumerable.Range(0, 1 + dice.Below(3)).Select(arm => $"$ {Near(datum).Pattern(dice, 20)} => {arm}");
        var last = dice.Percent(30) ? " $ _ => 3" : "";
        return $"let v{annotation} = {datum.Text}\nlet f = {string.Join(" ", arms)}{last}\n"
            + dice.OneOf("in f(v)\n", $"let same : Same = v, {Near(datum).Text}\n", "in f(id(v)) |> ($ 0 => @)\n");
    }

    private string ManyArms()
    {
        var count = 7 + dice.Below(36);
        var form = dice.OneOf("#", "<t#> @", "(<t#> _, _)", "{a = #}");
        string Case(int number) => form.Replace("#", $"{number}", StringComparison.Ordinal);
        string Value(int number) => Case(number).Replace('_', '0');
        string Type(int number) => Case(number).Replace("_", "Nat", StringComparison.Ordinal)
            .Replace(" =", ":", StringComparison.Ordinal);

        var missing = dice.Percent(50) ? dice.Below(count) : -1;
        var arms = Enumerable.Range(0, count)
            .Where(number => number != missing)
            .Select(number => $"$ {Case(number)} => {(dice.Percent(97) ? number % 2 : 2)}");
        var domain = string.Join(" | ", Enumerable.Range(0, count).Select(Type));
        var annotation = dice.Percent(50) ? $" : {domain} -> 0 | 1" : "";
        var argument = Value(missing >= 0 && dice.Percent(50) ? missing : dice.Below(count));
        return $"let f{annotation} = {string.Join(" ", arms)}\nin f({argument})\n";
    }

    // Each step doubles the value as a tree. The two chains differ, if at all, in one leaf.
    private string Doubling()
    {
        var steps = 4 + dice.Below(6);
        var text = new StringBuilder($"let f = $ x => let a0 = x in let b0 = {dice.OneOf("x", "<succ> x", "0")} in");
        for (var step = 0; step < steps; step++)
        {
            var mixed = dice.Percent(50) ? $"(a{step}, b{step})" : $"(b{step}, a{step})";
            text.Append(FormattableString.Invariant(
                $" let a{step + 1} = (a{step}, a{step}) in let b{step + 1} = {mixed} in"));
        }

        var claim =
            dice.OneOf("let claim : Nat -> Same = f\n", $"let claim : Same = f({dice.Below(2)})\n", "in f(1)\n");
        return $"{text} (a{steps}, b{steps})\n{claim}";
    }
}
