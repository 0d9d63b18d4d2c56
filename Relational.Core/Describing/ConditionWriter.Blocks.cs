using System.Diagnostics;
using Relational.Kernel;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Describing;

/// <summary>
/// Turns blocks back into expressions. A condition fails alike if it is stuck or endless, so the order of its calls
/// does not matter: one is written where its result is used, if that is once and on every way.
/// </summary>
internal sealed partial class ConditionWriter
{
    private static Dictionary<Term, int> SlotUses(IEnumerable<Block> blocks) =>
        Worlds.TermCounts.InData(blocks.SelectMany(block => block.Values()), Contents.Slot);

    private static IEnumerable<Block> UpToChoice(Block? block)
    {
        for (; block is not null; block = block.Arms is [var only] ? only.Body : null)
        {
            yield return block;
        }
    }

    private Expr WriteText(Function function, Bound condition)
    {
        var (start, frame) = condition.EnterCondition();
        current = function;
        return WriteWay(new Activation(function, frame, SlotUses(function.Blocks())), start);
    }

    private FunctionExpr WriteFunction(Function function, Term[] captures)
    {
        var outer = current;
        current = function;
        var active = new Activation(function, function.NewFrame(captures, terms.Unit), SlotUses(function.Blocks()));
        var (body, parameter) = (function.Body, terms.Slot(0));
        var written = body is { Calls: [], Returns: false } && body.Value == parameter && active.Uses[parameter] == 1
            ? WriteArms(active, body)
            : new FunctionExpr([new FunctionPath(WritePattern(active, parameter), WriteWay(active, body))]);
        current = outer;
        return written;
    }

    private FunctionExpr WriteArms(Activation active, Block block) => new(
    [
        .. block.Arms.Select(
            arm => new FunctionPath(WritePattern(active, arm.Pattern), WriteWay(active, arm.Body)))
    ]);

    private Expr WriteWay(Activation active, Block start)
    {
        var (sure, lets) = (SlotUses(UpToChoice(start)), new Stack<(Pattern Pattern, Expr Value)>());
        Expr last = null!;
        foreach (var block in UpToChoice(start))
        {
            foreach (var call in block.Calls)
            {
                Let(terms.Slot(call.Result), WriteCall(Filled(call.Callee), Filled(call.Argument)));
            }

            last = Write(Filled(block.Value));
            if (block.Arms is [{ Pattern: { Head: Label { Kind: Kind.Field } label, Arguments: [var field] } }])
            {
                Let(field, new ProjectionExpr(last, new Identifier(label.Text)));
            }
            else if (block.Arms is [var only])
            {
                Let(only.Pattern, last);
            }
            else if (!block.Returns)
            {
                last = Apply(WriteArms(active, block), last);
            }
        }

        return lets.Aggregate(last, (body, binding) => new LetExpr(binding.Pattern, null, binding.Value, body));

        Term Filled(Term template) => terms.Fill(template, active.Frame);

        void Let(Term pattern, Expr value)
        {
            if (pattern.Kind == Kind.Slot && sure.ContainsKey(pattern) && active.Uses[pattern] == 1)
            {
                active.Frame[pattern.Index] = Local(value);
            }
            else
            {
                lets.Push((WritePattern(active, pattern), value));
            }
        }
    }

    private Pattern WritePattern(Activation active, Term pattern)
    {
        Pattern Part(Term part) => WritePattern(active, part);
        switch (pattern.Kind)
        {
            case Kind.Slot when active.Uses.ContainsKey(pattern):
                var name = NewName(active.Function.SlotNames[pattern.Index]);
                active.Frame[pattern.Index] = Local(new NameExpr(name));
                return new NamePattern(name);
            case Kind.Slot or Kind.Top:
                return new WildcardPattern();
            case Kind.Unit:
                return new UnitPattern();
            case Kind.Tag:
                return pattern.Number is { } number
                    ? new IntegerPattern(number)
                    : new TagPattern(((Label)pattern.Head).Text, Part(pattern[0]));
            case Kind.Pair:
                return new PairPattern(Part(pattern[0]), Part(pattern[1]));
            case Kind.Field or Kind.Intersection:
                var members = pattern.Operands(Kind.Intersection);
                var record = new RecordPattern(
                [
                    .. members.Where(member => member.Kind == Kind.Field)
                        .Select(field => new Field<Pattern>(new(((Label)field.Head).Text), Part(field[0]))),
                ]);
                return members[^1].Kind == Kind.Slot && Part(members[^1]) is NamePattern(var whole)
                    ? new AsPattern(record, new Identifier(whole))
                    : record;
            default:
                throw new UnreachableException($"{pattern.Kind} is no pattern.");
        }
    }

    /// <param name="Uses">How often each slot is used, as <see cref="Worlds.TermCounts"/> counts.</param>
    private sealed record Activation(Function Function, Term[] Frame, Dictionary<Term, int> Uses);
}
