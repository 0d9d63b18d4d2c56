using System.Buffers;
using System.Collections.Immutable;
using MessagePack;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>Writes an entry as a sequence of MessagePack values. <see cref="CacheReader"/> mirrors it.</summary>
internal static partial class CacheWriter
{
    private delegate void WriteItem<in T>(ref MessagePackWriter writer, T item);

    public static ReadOnlyMemory<byte> Write(CacheEntry entry)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        WriteArray(ref writer, entry.Imports, WriteImport);
        WriteFingerprint(ref writer, entry.Interfaces);
        WriteFingerprint(ref writer, entry.Bodies);
        writer.Write((int)entry.Report.Status);
        WriteArray(ref writer, entry.Report.Entries, WriteBinding);
        WriteArray(ref writer, entry.Report.Diagnostics, WriteDiagnostic);
        WriteInterface(ref writer, entry.Interface);
        writer.Write(entry.Types);
        writer.Flush();
        return buffer.WrittenMemory;
    }

    private static void WriteImport(ref MessagePackWriter writer, ImportDeclaration import)
    {
        writer.Write(import.Path);
        WriteSpan(ref writer, import.Span);
    }

    private static void WriteBinding(ref MessagePackWriter writer, BindingReport binding)
    {
        writer.Write(binding.Name);
        WriteSpan(ref writer, binding.Span);
        writer.Write((int)binding.Status);
        writer.Write(binding.Worlds);
        writer.Write(binding.Steps);
        writer.Write(binding.IsTotal);
    }

    private static void WriteDiagnostic(ref MessagePackWriter writer, Diagnostic diagnostic)
    {
        writer.Write((int)diagnostic.Severity);
        writer.Write(diagnostic.Code);
        writer.Write(diagnostic.Message);
        WriteSpan(ref writer, diagnostic.Span);
        writer.Write(diagnostic.Label);
        WriteArray(ref writer, diagnostic.Notes, static (ref writer, note) => writer.Write(note));
        writer.Write(diagnostic.Counterexample);
        WriteArray(ref writer, diagnostic.Edits, WriteEdit);
    }

    private static void WriteEdit(ref MessagePackWriter writer, SuggestedEdit edit)
    {
        writer.Write(edit.Title);
        WriteSpan(ref writer, edit.Span);
        writer.Write(edit.NewText);
    }

    private static void WriteInterface(ref MessagePackWriter writer, StoredInterface? stored)
    {
        if (stored is null)
        {
            writer.WriteNil();
            return;
        }

        WriteFingerprint(ref writer, stored.Hash);
        WriteFingerprint(ref writer, stored.LemmasHash);
        WriteArray(ref writer, stored.Entries, WriteEntry);
    }

    private static void WriteEntry(ref MessagePackWriter writer, StoredEntry entry)
    {
        writer.Write((int)entry.Role);
        writer.Write(entry.Name.Text);
        WriteSpan(ref writer, entry.Name.Span);
        WriteFingerprint(ref writer, entry.Key);
        writer.Write(entry.Nodes.Span);
        writer.Write(entry.Names.Span);
        WriteArray(ref writer, entry.Uses, WriteFingerprint);
    }

    private static void WriteSpan(ref MessagePackWriter writer, TextSpan span)
    {
        writer.Write(span.Start);
        writer.Write(span.End);
    }

    private static void WriteArray<T>(ref MessagePackWriter writer, ImmutableArray<T> items, WriteItem<T> write)
    {
        writer.Write(items.Length);
        foreach (var item in items)
        {
            write(ref writer, item);
        }
    }
}
