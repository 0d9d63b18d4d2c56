using System.CommandLine;
using Relational.Calculi;
using Relational.Calculi.Intersection;
using Relational.Cli.Commands;

namespace Relational.Cli.Calculus;

/// <summary><c>calculus sub</c>: decides subtyping.</summary>
internal sealed class CalculusSubCommand : Command
{
    public CalculusSubCommand(Terminal terminal)
        : base("sub", "Decide whether one intersection type is a subtype of another.")
    {
        var (options, json) = (new QuestionOptions(without: TypeSystem.LambdaY), new CommonOptions().Json);
        var lower = new Argument<string>("LOWER") { Description = "A type, such as '(a -> b) & (a -> c)'." };
        var upper = new Argument<string>("UPPER") { Description = "The type that should be above it." };
        Array.ForEach([lower, upper], Arguments.Add);
        Array.ForEach<Option>(
            [options.System, options.Constructors, options.Orders, options.Derivation, json], Options.Add);
        SetAction(parsed => AnswerWriter.Write(terminal, parsed.GetValue(json), () =>
            options.Read(parsed).Sub(parsed.GetRequiredValue(lower), parsed.GetRequiredValue(upper))));
    }
}

/// <summary><c>calculus check</c>: type assignment.</summary>
internal sealed class CalculusCheckCommand : Command
{
    public CalculusCheckCommand(Terminal terminal)
        : base("check", "Decide whether a lambda term has an intersection type.")
    {
        var (options, json) = (new QuestionOptions(), new CommonOptions().Json);
        var term = new Argument<string>("TERM") { Description = @"A term, such as '\x. x x'." };
        var type = new Argument<string>("TYPE") { Description = "A type, such as 'a & (a -> b) -> b'." };
        Array.ForEach([term, type], Arguments.Add);
        Array.ForEach<Option>(
            [
                options.System, options.Given, options.Constructors, options.Orders,
                options.Derivation, options.Steps, json,
            ],
            Options.Add);
        SetAction(parsed => AnswerWriter.Write(terminal, parsed.GetValue(json), () =>
            options.Read(parsed).Check(parsed.GetRequiredValue(term), parsed.GetRequiredValue(type))));
    }
}

/// <summary><c>calculus reduce</c>: finds a normal form.</summary>
internal sealed class CalculusReduceCommand : Command
{
    private readonly Terminal terminal;

    public CalculusReduceCommand(Terminal terminal)
        : base("reduce", "Print a term's normal form: by beta and projection, and in bcd-eta by eta too.")
    {
        this.terminal = terminal;
        var options = new QuestionOptions();
        var term = new Argument<string>("TERM") { Description = "A term. It may have free variables." };
        var trace = new Option<bool>("--trace") { Description = "Show each step with its rule." };
        Arguments.Add(term);
        Array.ForEach<Option>([options.System, trace, options.Steps], Options.Add);
        SetAction(parsed => Run(options.Read(parsed), parsed.GetRequiredValue(term), parsed.GetValue(trace)));
    }

    private int Run(Question question, string term, bool traces)
    {
        try
        {
            var normal = question.Reduce(term, traces ? Show : null);
            terminal.Out.WriteLine(
                normal?.ToString() ?? $"unknown\nno normal form within {question.Steps:N0} steps; --steps allows more");
            return normal is null ? ExitStatus.Unknown : ExitStatus.Accepted;
        }
        catch (CalculusException bad)
        {
            terminal.Report(bad.Diagnostic);
            return ExitStatus.Invalid;
        }
    }

    private void Show(ReductionRules rule, IscTerm result) =>
        terminal.Out.WriteLine($"  -> {result}   ({rule.ToString().ToLowerInvariant()})");
}
