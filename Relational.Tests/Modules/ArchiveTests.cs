using System.Collections;
using System.Diagnostics;
using System.Numerics;
using Relational.Kernel;
using Relational.Language;
using Relational.Tests.EngineParts;

namespace Relational.Tests.Modules;

public class ArchiveTests
{
    private const string EveryForm = """
        type Pairs(T) = [] | <cons>((T, T), Pairs(T))
        assume swap : ALL[A B] (A, B) -> (B, A)
        assume box : {a: 0}
        let known : ALL[X] X -> EXI[Y ; (X, Y) <: Same] Y = $ x => x
        let odd : Pairs(Nat \ 0) & LFP[R] [] | <cons>(TOP, R) = []
        let both = loop($ self => {even = $ 0 => <t> @ $ <succ> n => self.odd(n), odd = $ <succ> n => self.even(n)})
        let from = $ n => loop($ self => (n, $ @ => self))
        let local = $ {a = x} => let y : Nat = x in if both.even(y) then swap(y, box) else known(odd)
        let call = known(0), from(3)
        """;

    /// <summary>The comparison reads every property, so one that the archive forgets makes it fail.</summary>
    [Fact]
    public void WhatIsReadIsWhatWasWrittenApartFromPlaces() => LargeStack.Run(() =>
    {
        var bench = new Workbench(EveryForm);
        var values = bench.Module.Definitions.Select(each => bench.Value(each.Name.Text)).ToList();
        var entries = values.ConvertAll(value => bench.Terms.Archive.Write(value));

        var (reader, images) = (new Terms().Archive, new Dictionary<object, object>());
        foreach (var (value, entry) in values.Zip(entries).Reverse())
        {
            AssertAlike(value, reader.Read(entry), images);
        }

        Assert.Distinct(images.Values);
    });

    [Fact]
    public void TheBytesDoNotDependOnWhatWasLiftedFirst() => LargeStack.Run(() =>
    {
        var (forward, backward) = (new Workbench(EveryForm), new Workbench(EveryForm));
        var names = forward.Module.Definitions.Select(each => each.Name.Text).ToList();
        var lifted = names.AsEnumerable().Reverse().ToDictionary(name => name, backward.Value);

        foreach (var name in names)
        {
            var first = forward.Terms.Archive.Write(forward.Value(name));
            Assert.Equal(first.Nodes.ToArray(), backward.Terms.Archive.Write(lifted[name]).Nodes.ToArray());
        }
    });

    [Fact]
    public void AnEntryThatIsReadWhereItsUsesWereWrittenGetsTheirSymbols() => LargeStack.Run(() =>
    {
        var bench = new Workbench(EveryForm);
        var value = bench.Value("local");
        bench.Terms.Archive.Write(value);

        Assert.Same(value, bench.Terms.Archive.Read(bench.Terms.Archive.Write(value)));
    });

    [Fact]
    public void EveryFixedSymbolCanBeArchived() =>
        Assert.All(
            typeof(Symbol).GetFields().Where(field => field.IsStatic),
            field => Assert.Contains(field.GetValue(null), Archived.Constants.Cast<object>()));

    [Fact]
    public void AnUnknownSymbolIsRefused()
    {
        var terms = new Terms();
        var strange = terms.Make(new Symbol(Kind.Unit, Contents.None));

        Assert.Throws<UnreachableException>(() => terms.Archive.Write(strange));
    }

    private static void AssertAlike(object? written, object? read, Dictionary<object, object> images)
    {
        Assert.Equal(written?.GetType(), read?.GetType());
        if (written is null or string or int or bool or Enum or BigInteger or Primitive)
        {
            Assert.Equal(written, read);
        }
        else if (written is IEnumerable items)
        {
            var (before, after) = (items.Cast<object>().ToList(), ((IEnumerable)read!).Cast<object>().ToList());
            Assert.Equal(before.Count, after.Count);
            before.Zip(after).ToList().ForEach(pair => AssertAlike(pair.First, pair.Second, images));
        }
        else if (written is Term or Symbol && !images.TryAdd(written, read!))
        {
            Assert.Same(images[written], read);
        }
        else
        {
            var properties = written.GetType().GetProperties()
                .Where(each => each.GetIndexParameters() is [])
                .Where(each => each.Name is not ("Id" or "Index" or "Span" or "Path"));
            foreach (var property in properties)
            {
                AssertAlike(property.GetValue(written), property.GetValue(read), images);
            }
        }
    }
}
