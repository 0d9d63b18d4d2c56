using Relational.Modules;
using Relational.Soundness.Generation;
using Relational.Syntax;

namespace Relational.Soundness.Projects;

/// <summary>
/// One program cut into modules, each of which imports all before it. Its last claim may be made again in the main
/// module, where the imported one can serve as a lemma, though an import may by then mean another function.
/// </summary>
internal sealed class ScatteredProgram : IModuleWriter
{
    private readonly Dice _dice;
    private readonly List<string> _pieces = [];

    public ScatteredProgram(Dice dice, IModuleParser parser, string text)
    {
        _dice = dice;
        var syntax = parser.Parse(new SourceText("", text)).Syntax;
        var piece = "";
        foreach (var (index, declaration) in syntax.Declarations.Index())
        {
            piece += text.Slice(declaration.Span) + "\n";
            var left = syntax.Declarations.Length - index - 1;
            if (left == 0 || (declaration is LetDeclaration && dice.Below(left + 1) < 2 && _pieces.Count < 2))
            {
                _pieces.Add(piece);
                piece = "";
            }
        }

        var claim = syntax.Declarations.OfType<LetDeclaration>().LastOrDefault(let => let.Annotation is not null);
        var again = claim is null ? "" : text.Slice(claim.Span) + "\n";
        _pieces.Add(again + (syntax.Result is null ? "" : $"in {text.Slice(syntax.Result.Span)}\n"));
    }

    public int Count => _pieces.Count;

    public string TextOf(int module) => Imports(module) + _pieces[module];

    public string Variant(int module) => Imports(module) + Mutator.Mutate(_pieces[module], _dice);

    private static string Imports(int module) =>
        string.Concat(Enumerable.Range(0, module).Select(ProjectGenerator.Import));
}
