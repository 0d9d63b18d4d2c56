using System.Text;
using System.Text.Json;
using Relational.Erlang;
using Relational.Modules;
using Relational.Tests.Cli;

namespace Relational.Tests.Erlang;

public sealed class ErlangCommandTests : IDisposable
{
    private const string Crashes = "-spec first([atom()]) -> atom().\nfirst([X | _]) -> X.\n";

    private readonly ErlangFolder folder = new();

    public void Dispose() => folder.Dispose();

    [ErlangFact]
    public void AWarningFailsOnlyAStrictRunAndABaselineAcceptsIt()
    {
        folder.Module(
            "m",
            "-relational({allow, last/1}).\n" + Crashes + "-spec last([atom()]) -> atom().\nlast([X]) -> X."
        );
        var saved = folder.Check("--json");
        Assert.Equal(0, saved.Status);
        Assert.Equal(["proved refuted", "proved refuted"], Functions(saved).Select(ErlangFolder.Verdicts));
        Assert.Equal(1, saved.JsonLines[0].GetProperty("diagnostics").GetArrayLength());

        folder.Module("m", "-spec new() -> 1.\nnew() -> 2.\n" + Crashes);
        var later = folder.Check("--strict", "--format", "sarif", "--baseline", folder.Write("known.json", saved.Out));
        var result = Assert.Single(
            JsonElement.Parse(later.Out).GetProperty("runs")[0].GetProperty("results").EnumerateArray()
        );
        Assert.Equal((1, "spec-broken"), (later.Status, result.GetProperty("ruleId").GetString()));
        Assert.Equal(1, folder.Check("--strict", "--only", "first/1").Status);
    }

    [ErlangFact]
    public void NoEffectIsRunAndNoFileIsLeft()
    {
        var trace = Dialect.Erlang.Print(ErlangTerm.Text(Path.Join(folder.Root, "trace")));
        folder.Module(
            "m",
            $$"""
            -on_load(start/0).
            start() -> file:write_file({{trace}}, "loaded").
            -spec direct(0..1) -> 0.
            direct(0) -> 1;
            direct(1) -> catch start(), 1.
            -spec in_a_constant() -> 0.
            in_a_constant() -> [F({{trace}}, "x") || F <- ?MODULE:writers()].
            writers() -> [fun file:write_file/2].
            -spec applied() -> 0.
            applied() -> apply(?MODULE:file(), write_file, [{{trace}}, "x"]).
            file() -> file.
            """
        );
        var run = folder.Check("--json", "--strict", "--budget", "0.01");
        Assert.Equal(
            ["refuted", "unknown", "unknown"],
            Functions(run).Select(each => each.GetProperty("result").GetString())
        );
        Assert.Equal(
            "m:direct(0)",
            Functions(run)[0].GetProperty("counterexamples")[0].GetProperty("call").GetString()
        );
        Assert.Equal(["m.erl"], Directory.GetFileSystemEntries(folder.Root).Select(Path.GetFileName));
    }

    [ErlangFact]
    public void AnOpaqueValueIsAnErrorOnlyIfExportsBuildIt()
    {
        folder.Write(
            "stack.erl",
            """
            -module(stack).
            -export([new/0, push/2, pop/1, depth/1]).
            -export_type([t/0]).
            -opaque t() :: {non_neg_integer(), [atom()]}.
            -spec new() -> t().
            new() -> {0, []}.
            -spec push(atom(), t()) -> t().
            push(X, {N, Xs}) -> {N + 1, [X | Xs]}.
            -spec pop(t()) -> t().
            pop({N, [_ | Xs]}) -> {N - 1, Xs};
            pop(Empty) -> Empty.
            -spec depth(t()) -> 0.
            depth({N, _}) -> N.
            """
        );
        var run = folder.Check();
        Assert.Contains("warning[opaque-invariant]: pop/1", run.Error, StringComparison.Ordinal);
        Assert.Matches(@"stack:depth\(stack:push\(\w+, stack:new\(\)\)\) returns 1", run.Error);
        Assert.Equal(1, run.Status);
    }

    [ErlangFact]
    public void APropertyIsProvedForAllItsValues()
    {
        folder.Module(
            "m",
            """
            -define(FORALL(X, Type, Body), proper:forall(Type, fun(X) -> Body end)).
            -define(IMPLIES(If, Body), proper:implies(If, fun() -> Body end)).
            -import(proper_types, [integer/0, list/1, range/2]).
            prop_grows() -> ?FORALL({A, B}, {integer(), integer()}, ?IMPLIES(B > 0, A + B > A)).
            prop_unique() -> ?FORALL(Xs, list(range(0, 9)), lists:usort(Xs) =:= lists:sort(Xs)).
            prop_custom() -> ?FORALL(X, custom(), X > 0).
            custom() -> integer().
            """
        );
        var functions = Functions(folder.Check("--json", "--budget", "0.05"));
        Assert.Equal(
            ["proved", "refuted", "unknown"],
            functions.Select(each => each.GetProperty("result").GetString())
        );
        Assert.Matches(
            @"^proper:check\(m:prop_unique\(\), \[\[(\d),\1\]\]\)$",
            $"{functions[1].GetProperty("counterexamples")[0].GetProperty("call")}"
        );
    }

    [ErlangFact]
    public void AVariableStandsForAnyTypeOnlyWhenAsked()
    {
        folder.Module(
            "m",
            "-spec swap({A, B}) -> {B, A}.\nswap({X, Y}) -> {Y, X}.\n-spec keep({A, B}) -> {B, A}.\nkeep(Pair) -> Pair."
        );
        Assert.Equal(
            ["proved proved", "proved proved"],
            Functions(folder.Check("--json")).Select(ErlangFolder.Verdicts)
        );
        Assert.Equal(
            ["proved proved", "refuted proved"],
            Functions(folder.Check("--json", "--polymorphic")).Select(ErlangFolder.Verdicts)
        );
    }

    [ErlangFact]
    public void AProjectsIncludesMacrosAndDependenciesAreFound()
    {
        folder.Write("rebar.config", "{erl_opts, [{d, 'LOW', 1}, {i, \"extra\"}]}.");
        folder.Write("include/a.hrl", "-type small() :: ?LOW..?HIGH.");
        folder.Write("extra/b.hrl", "");
        folder.Write(
            "src/m.erl",
            "-module(m).\n-include(\"a.hrl\").\n-include(\"b.hrl\").\n"
                + "-export([f/0]).\n-spec f() -> small().\nf() -> dep:two()."
        );
        var built = Path.GetDirectoryName(
            folder.Write("_build/default/lib/dep/ebin/dep.erl", "-module(dep).\n-export([two/0]).\ntwo() -> 2.")
        )!;
        folder.Run("erlc", "+debug_info", "-o", built, Path.Join(built, "dep.erl"));
        Assert.Equal("1 spec: 1 proved\n", folder.Check("-D", "HIGH=2").Out);
    }

    [ErlangFact]
    public void EachFileThatCannotBeReadGetsItsOwnMessage()
    {
        folder.Run("erlc", folder.Module("stripped", Crashes));
        File.WriteAllBytes(
            Path.Join(folder.Root, "latin.erl"),
            Encoding.Latin1.GetBytes("%% coding: latin-1\n-module(latin).\n-spec 'é'() -> 1.\n'é'() -> 2.\n")
        );
        string[] paths =
        [
            folder.Module("broken", "f( -> 1."),
            folder.Module("lacking", "-include(\"none.hrl\")."),
            folder.Write("later.beam", "FOR1 no module"),
            Path.Join(folder.Root, "stripped.beam"),
            Path.Join(folder.Root, "absent.erl"),
            folder.Write("a.ex", ""),
            Path.Join(folder.Root, "latin.erl"),
        ];
        var run = ToolRun.Of(["erlang", "check", "--no-cache", .. paths]);
        string[] expected =
        [
            "syntax error before: '->'",
            "broken.erl:3:4",
            "can't find include file \"none.hrl\"",
            "it may be from a later one",
            "has no debug info",
            "there is no such file",
            "give the mix project",
            "-spec 'é'() -> 1.",
        ];
        Assert.All(expected, text => Assert.Contains(text, run.Error, StringComparison.Ordinal));
        Assert.Equal(2, run.Status);
    }

    [ErlangFact("sh")]
    public void AVmThatDiesOrHangsIsReported()
    {
        folder.Module("m", Crashes);
        foreach (
            var (script, message) in new[]
            {
                ("echo no room >&2; exit 1", "no room"),
                ("exec sleep 60", "did not answer"),
            }
        )
        {
            var erl = folder.Write("erl", $"#!/bin/sh\n{script}\n");
            folder.Run("chmod", "+x", erl);
            using var checker = folder.Open(erl: erl, patience: TimeSpan.FromSeconds(message == "no room" ? 60 : 1));
            Assert.Contains(
                message,
                Assert.Throws<ErlangVmException>(() => checker.Check().ToList()).Message,
                StringComparison.Ordinal
            );
        }
    }

    [ErlangFact]
    public void AReportIsReusedUntilACalleeChanges()
    {
        var cache = new CountingStore();
        ClaimVerdict Result()
        {
            using var checker = folder.Open(cache);
            return checker.Check().SelectMany(report => report.Specs).Single().Result;
        }

        folder.Module("a", "-spec f() -> 1.\nf() -> b:g().");
        folder.Module("b", "g() -> 1.");
        Assert.Equal(ClaimVerdict.Proved, Result());
        var writes = cache.Writes;
        Assert.Equal((ClaimVerdict.Proved, writes), (Result(), cache.Writes));
        folder.Module("b", "g() -> 2.");
        Assert.Equal(ClaimVerdict.Refuted, Result());
    }

    [ErlangFact]
    public void InferredSpecsCanBePastedAndAreThenProved()
    {
        const string Code = """
            -record(point, {x :: integer(), y :: integer()}).
            len([]) -> 0;
            len([_ | Rest]) -> 1 + len(Rest).
            area({square, Side}) -> Side * Side;
            area(dot) -> 0.
            moved(#point{x = X} = Point) -> Point#point{x = X + 1}.
            """;
        var inferred = ToolRun.Of("erlang", "infer", "--no-cache", folder.Module("m", Code)).Out;
        Assert.Contains("-spec len([term()]) -> non_neg_integer().", inferred, StringComparison.Ordinal);
        Assert.Contains("-spec moved(#point{}) -> #point{}.", inferred, StringComparison.Ordinal);
        folder.Module("m", $"{Code}\n{inferred}");
        Assert.Equal("3 specs: 3 proved\n", folder.Check().Out);
    }

    [ErlangFact("elixirc")]
    public void AnElixirModuleIsReportedInElixir()
    {
        folder.Write("mix.exs", "[app: :shop]");
        folder.Run(
            "elixirc",
            "-o",
            "_build/dev/lib/shop/ebin",
            folder.Write(
                "lib/item.ex",
                """
                defmodule Shop.Item do
                  defstruct [:price]
                  @type t :: %__MODULE__{price: non_neg_integer}
                  @spec cheaper(t) :: t
                  def cheaper(item), do: %{item | price: item.price - 1}
                  @spec prices([t]) :: [non_neg_integer]
                  def prices(items), do: Enum.map(items, & &1.price)
                end
                """
            )
        );
        var run = folder.Check();
        Assert.Contains(
            "Shop.Item.cheaper(%Shop.Item{price: 0}) returns %Shop.Item{price: -1}",
            run.Error,
            StringComparison.Ordinal
        );
        Assert.Contains("item.ex:4:9", run.Error, StringComparison.Ordinal);
        Assert.Equal("2 specs: 1 proved, 1 broken\n", run.Out);
    }

    [Theory]
    [InlineData("--only", "f", "NAME/ARITY")]
    [InlineData("-D", "=1", "-D takes")]
    public void ABadOptionIsNamed(string option, string value, string message)
    {
        var run = folder.Check(option, value);
        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    private static List<JsonElement> Functions(ToolRun run) =>
        [.. run.JsonLines.SelectMany(module => module.GetProperty("functions").EnumerateArray())];

    private sealed class CountingStore : ICacheStore
    {
        private readonly System.Collections.Concurrent.ConcurrentDictionary<Fingerprint, byte[]> entries = [];
        private int writes;

        public int Writes => writes;

        public byte[]? Read(Fingerprint key) => entries.GetValueOrDefault(key);

        public void Write(Fingerprint key, ReadOnlySpan<byte> bytes)
        {
            entries[key] = bytes.ToArray();
            Interlocked.Increment(ref writes);
        }
    }
}
