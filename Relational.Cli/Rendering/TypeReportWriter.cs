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
    private readonly Dictionary<string, TypeDeclaration> _unprinted = [];
    private bool _isFirst = true;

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

        WriteAliasesIn(type);
        WriteAliasesIn(shape);
        var name = binding.Name is "" ? "-" : binding.Name;
        var text = SyntaxPrinter.Layout(type, plain, $"{name} : ");
        var verdict = binding.Status == Status.Accepted
            ? ""
            : Paint.Of(binding.Status).On($"  // {JsonOutput.NameOf(binding.Status)}", terminal.OutHasColour);
        terminal.Out.WriteLine(Paint.Strong.On(name, terminal.OutHasColour) + text[name.Length..] + verdict);
        if (SyntaxPrinter.Print(shape) != SyntaxPrinter.Print(type))
        {
            terminal.Out.WriteLine(SyntaxPrinter.Layout(shape, plain, "  shape: "));
        }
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
