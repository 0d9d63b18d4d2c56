using Relational.Diagnostics;
using Relational.Modules;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Rendering;

/// <summary>
/// Prints <c>name : type</c> for people. A made-up name is defined just before the first type that needs it.
/// </summary>
/// <param name="namesFiles">Whether each file gets a heading.</param>
internal sealed class TypeReportWriter(Terminal terminal, bool plain, bool namesFiles) : IReportWriter
{
    private const int MostLines = 4;

    private readonly Dictionary<string, TypeDeclaration> _unprinted = [];
    private bool _isFirst = true;

    /// <summary>The shape stands beside the name, and the full type below it.</summary>
    public bool LeadsWithShape { get; init; }

    /// <summary>Below a shape, a full type is left out if it and its new names take more than a few lines.</summary>
    public bool Folds { get; init; }

    public void Write(FileReport report)
    {
        if (namesFiles)
        {
            terminal.Out.Write(_isFirst ? "" : "\n");
            WriteFaint($"// {DisplayText.Escape(report.Path)}");
        }

        _isFirst = false;
        _unprinted.Clear();
        foreach (var alias in report.Aliases)
        {
            _unprinted[alias.Name.Text] = alias;
        }

        foreach (var binding in report.Entries)
        {
            Write(binding);
        }

        terminal.Report(report.Diagnostics);
    }

    private void Write(BindingReport binding)
    {
        if (binding is not { Type: { } type, Shape: { } shape })
        {
            return;
        }

        var differs = !MayBeEqual(shape, type) || SyntaxPrinter.Print(shape) != SyntaxPrinter.Print(type);
        if (!LeadsWithShape)
        {
            WriteAliasesIn(type);
            WriteAliasesIn(shape);
            WriteHeading(binding, type);
            terminal.Out.Write(differs ? SyntaxPrinter.Layout(shape, plain, "  shape: ") + "\n" : "");
        }
        else if (differs && shape is not (TopType or ArrowType(BottomType, TopType)))
        {
            WriteShapeFirst(binding, shape, type);
        }
        else
        {
            WriteAliasesIn(type);
            WriteHeading(binding, type);
        }
    }

    private static bool MayBeEqual(TypeExpr shape, TypeExpr type) => shape is QuantifiedType == type is QuantifiedType;

    private void WriteShapeFirst(BindingReport binding, TypeExpr shape, TypeExpr type)
    {
        WriteAliasesIn(shape);
        var full = SyntaxPrinter.Layout(type, plain, "  type: ");
        if (Folds && LinesOf(full) + LinesOfAliasesIn(type, []) > MostLines)
        {
            WriteHeading(binding, shape);
            WriteFaint("  type: long; --full shows it");
            return;
        }

        WriteAliasesIn(type);
        WriteHeading(binding, shape);
        WriteFaint(full);
    }

    private void WriteHeading(BindingReport binding, TypeExpr type)
    {
        var name = binding.Name is "" ? "-" : binding.Name;
        var text = SyntaxPrinter.Layout(type, plain, $"{name} : ");
        var verdict = binding.Status == Status.Accepted
            ? ""
            : Paint.Of(binding.Status).On($"  // {JsonOutput.NameOf(binding.Status)}", terminal.OutHasColour);
        terminal.Out.Write(Paint.Strong.On(name, terminal.OutHasColour));
        terminal.Out.Write(text.AsSpan(name.Length));
        terminal.Out.WriteLine(verdict);
    }

    private static int LinesOf(string text) => text.AsSpan().Count('\n') + 1;

    // It stops counting once there are too many, since a name may lead to all those before it.
    private int LinesOfAliasesIn(SyntaxNode node, HashSet<string> counted)
    {
        var lines = node.Children().Sum(child => LinesOfAliasesIn(child, counted));
        if (node is NamedType named && counted.Count <= MostLines && _unprinted.TryGetValue(named.Name, out var alias)
            && counted.Add(named.Name))
        {
            lines += LinesOf(SyntaxPrinter.Layout(alias, plain)) + LinesOfAliasesIn(alias, counted);
        }

        return lines;
    }

    private void WriteAliasesIn(SyntaxNode node)
    {
        foreach (var child in _unprinted.Count == 0 ? [] : node.Children())
        {
            WriteAliasesIn(child);
        }

        if (node is NamedType named && _unprinted.Remove(named.Name, out var alias))
        {
            WriteAliasesIn(alias);
            WriteFaint(SyntaxPrinter.Layout(alias, plain));
        }
    }

    private void WriteFaint(string text) => terminal.Out.WriteLine(Paint.Faint.On(text, terminal.OutHasColour));
}
