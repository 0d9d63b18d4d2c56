using System.Collections.Immutable;
using Relational.Modules;

namespace Relational.Erlang;

/// <summary>
/// Keeps a module's report with the hashes of all the files that it rests on, so that no VM is needed to reuse it.
/// </summary>
internal sealed class ReportCache(ICacheStore store, ErlangProject project, ErlangOptions options)
{
    private readonly Fingerprint run = Fingerprint.Of([
        project.Toolchain,
        project.Surroundings,
        Fingerprint.Of(string.Join('\0', [$"{options.Budget} {options.IsPolymorphic}", .. options.Only])),
    ]);

    private readonly DateTime started = DateTime.UtcNow;

    public ModuleReport? Read(ErlangTarget target)
    {
        if (SealedEntries.Read(store, KeyOf(target)) is not { } bytes)
        {
            return null;
        }

        var entry = ExternalTermReader.Read(bytes).Elements;
        var module = entry[1].Utf8;
        return entry[0].Elements.All(file => StampOf(file.Elements[0].Utf8) == file)
            ? new ModuleReport(
                target.Shown,
                module,
                [.. entry[2].Elements.Select(spec => ReadSpec(module, spec.Elements))],
                []
            )
            : null;
    }

    public void Write(ErlangTarget target, ModuleReport report, IEnumerable<ErlangModule> dependencies)
    {
        var files = dependencies.SelectMany(FilesOf).Distinct().ToList();

        // A file that changed during the run may not be the one that was read.
        if (files.TrueForAll(file => File.GetLastWriteTimeUtc(file) < started))
        {
            var entry = Row(
                ErlangTerm.ListOf(files.Select(StampOf)),
                ErlangTerm.Text(report.Module!),
                ErlangTerm.ListOf(report.Specs.Select(WriteSpec))
            );
            SealedEntries.Write(store, KeyOf(target), ExternalTermWriter.Write(entry));
        }
    }

    private static IEnumerable<string> FilesOf(ErlangModule module) =>
        module.Origin.Request is ErlangTerm.Tuple([ErlangTerm.Atom("source"), _, var includes, _, var configs])
            ?
            [
                module.Origin.Path,
                .. module.Files,
                .. configs.Elements.Select(config => config.Utf8),
                .. Rivals(module, includes),
            ]
            : [module.Origin.Path];

    // A header that appears in an earlier folder would hide the one that was read.
    private static IEnumerable<string> Rivals(ErlangModule module, ErlangTerm includes) =>
        from folder in includes
            .Elements.Select(include => include.Utf8)
            .Prepend(Path.GetDirectoryName(module.Origin.Path))
        from header in module.Files.Skip(1).Distinct()
        select Path.Join(folder, Path.GetFileName(header));

    private static ErlangTerm StampOf(string path) =>
        Row(ErlangTerm.Text(path), new ErlangTerm.Bits([.. FileStamps.Of(path).ToBytes()]));

    private static ErlangTerm.Tuple Row(params ImmutableArray<ErlangTerm> items) => new(items);

    private static ErlangTerm.List Texts(params IEnumerable<string> texts) =>
        ErlangTerm.ListOf(texts.Select(ErlangTerm.Text));

    private static ErlangTerm.List Numbers(params int[] numbers) =>
        ErlangTerm.ListOf(numbers.Select(number => new ErlangTerm.Integer(number)));

    private static ErlangTerm WriteSpec(SpecReport spec) =>
        Row(
            Texts(spec.Function.Name, spec.File, spec.Unsupported ?? ""),
            Numbers(
                spec.Function.Arity,
                spec.Line,
                spec.Column,
                (int)spec.Result,
                (int)spec.Safety,
                spec.IsLaw ? 1 : 0,
                spec.IsAllowed ? 1 : 0
            ),
            Texts(spec.Assumes),
            ErlangTerm.ListOf(
                spec.Counterexamples.Select(each =>
                    Row(
                        Texts(each.Call, each.Outcome, each.Story),
                        Numbers((int)each.Claim, each.BreaksOpacity ? 1 : 0)
                    )
                )
            )
        );

    private static (List<string> Texts, List<int> Numbers) Columns(ImmutableArray<ErlangTerm> row) =>
        ([.. row[0].Elements.Select(text => text.Utf8)], [.. row[1].Elements.Select(number => number.Number)]);

    private static SpecReport ReadSpec(string module, ImmutableArray<ErlangTerm> row)
    {
        var (texts, numbers) = Columns(row);
        var examples = row[3]
            .Elements.Select(each => Columns(each.Elements))
            .Select(each => new SpecCounterexample(
                (SpecClaim)each.Numbers[0],
                each.Texts[0],
                each.Texts[1],
                each.Texts[2],
                each.Numbers[1] == 1
            ));
        return new SpecReport(
            new FunctionId(module, texts[0], numbers[0]),
            texts[1],
            numbers[1],
            numbers[2],
            (ClaimVerdict)numbers[3],
            (ClaimVerdict)numbers[4]
        )
        {
            Unsupported = texts[2].Length > 0 ? texts[2] : null,
            IsLaw = numbers[5] == 1,
            IsAllowed = numbers[6] == 1,
            Assumes = [.. row[2].Elements.Select(text => text.Utf8)],
            Counterexamples = [.. examples],
        };
    }

    private Fingerprint KeyOf(ErlangTarget target) =>
        Fingerprint.Of([run, Fingerprint.OfBytes(ExternalTermWriter.Write(target.Origin!.Request))]);
}
