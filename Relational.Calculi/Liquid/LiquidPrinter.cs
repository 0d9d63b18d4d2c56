using System.Text;
using Relational.Calculi.Logic;

namespace Relational.Calculi.Liquid;

/// <summary>Writes liquid types so that they read back as annotations.</summary>
internal sealed class LiquidPrinter
{
    private const int Letters = 26;

    private readonly StringBuilder text = new();
    private readonly Dictionary<Monotype, string> typeVariables = [];
    private readonly Dictionary<Formula, string> parameters = [];

    public static string Print(LiquidType type)
    {
        var printer = new LiquidPrinter();
        printer.Write(type);
        return printer.text.ToString();
    }

    /// <summary>
    /// Leaves out an arrow that only repeats the shape, when others stand beside it. It does so only in results, where
    /// that weakens the type, so what is printed stays true.
    /// </summary>
    public static LiquidType WithoutBareArrows(LiquidType type)
    {
        if (type is not FunctionType function)
        {
            return type;
        }

        var telling = function.Arrows.Length == 1 ? [] : Array.FindAll(function.Arrows, arrow => !IsBare(arrow));
        return new FunctionType(Array.ConvertAll(
            telling.Length > 0 ? telling : function.Arrows[..1],
            arrow => arrow with { Result = WithoutBareArrows(arrow.Result) }));
    }

    private static bool IsBare(Arrow arrow) => IsBare(arrow.Domain) && IsBare(arrow.Result);

    private static bool IsBare(LiquidType type) =>
        type is FunctionType function
            ? Array.TrueForAll(function.Arrows, IsBare)
            : type is not BaseType { Predicates.Length: > 0 };

    private static string NameOf(Carrier sort) => sort == Carrier.Int ? "int" : "bool";

    /// <summary>A predicate that mentions an integer <c>v</c>, or a Boolean one, shows which it is.</summary>
    private static bool ShowsSort(BaseType type) =>
        type.Carrier == Carrier.Int
        || type.Predicates.Any(predicate => predicate.Variables().Contains(BaseType.ValueOf(type.Carrier)));

    private string NameOf(Formula variable) => parameters.GetValueOrDefault(variable, variable.Name);

    private void Write(LiquidType type)
    {
        switch (type)
        {
            case BaseType { Predicates: [] }:
                text.Append(NameOf(type.Carrier));
                break;
            case BaseType refined:
                text.Append(ShowsSort(refined) ? "{" : $"{{v : {NameOf(type.Carrier)} | ");
                text.Append(FormulaPrinter.Print(Formula.All(refined.Predicates), NameOf)).Append('}');
                break;
            case VariableType { Variable: var variable }:
                var (round, letter) = Math.DivRem(typeVariables.Count, Letters);
                typeVariables.TryAdd(variable, $"{(char)('a' + letter)}{(round > 0 ? round : null)}");
                text.Append(typeVariables[variable]);
                break;
            case FunctionType { Arrows: [var only] }:
                Write(only);
                break;
            case FunctionType function:
                for (var i = 0; i < function.Arrows.Length; i++)
                {
                    text.Append(i == 0 ? "(" : " & (");
                    Write(function.Arrows[i]);
                    text.Append(')');
                }

                break;
        }
    }

    private void Write(Arrow arrow)
    {
        var name = ChooseName(arrow);
        text.Append(name.Length > 0 ? $"{name}: " : "").Append(arrow.Domain is FunctionType ? "(" : "");
        Write(arrow.Domain);
        text.Append(arrow.Domain is FunctionType ? ") -> " : " -> ");
        parameters[arrow.Parameter] = name;
        Write(arrow.Result);
    }

    /// <summary>The parameter's own name, with primes until it hides nothing that the result mentions.</summary>
    private string ChooseName(Arrow arrow)
    {
        var mentioned = arrow.Result.FreeVariables().ToHashSet();
        var isUsed = mentioned.Remove(arrow.Parameter);
        var name = arrow.Parameter.Name is "" or NameTerm.Placeholder ? (isUsed ? "x" : "") : arrow.Parameter.Name;
        while (name == NameTerm.Value || mentioned.Any(variable => name.Length > 0 && NameOf(variable) == name))
        {
            name += "'";
        }

        return name;
    }
}
