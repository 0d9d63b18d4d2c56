using System.Collections.Immutable;
using Relational.Inference;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>A lemma as the cache keeps it, with the entries that it uses named by their keys.</summary>
internal sealed record KeptLemma(
    ReadOnlyMemory<byte> Nodes, ReadOnlyMemory<byte> Names, ImmutableArray<Fingerprint> Uses);

/// <summary>A place that a kept diagnostic refers to, tied to a token to be found in a later text.</summary>
/// <param name="Offset">Where it was.</param>
/// <param name="Position">The same, as its notes may have worded it.</param>
/// <param name="Declaration">Which of those that the definition reaches holds it.</param>
/// <param name="Token">Which token of that declaration holds it.</param>
/// <param name="Within">How far into that token it is.</param>
internal sealed record KeptPlace(int Offset, LinePosition Position, int Declaration, int Token, int Within);

/// <summary>The verdict on one version of one definition, with all that it depends on.</summary>
/// <param name="Goals">The key of what the definition's goals say.</param>
/// <param name="Circumstances">The hash of what else a verdict of its kind depends on.</param>
/// <param name="Verdict">With its places as they were.</param>
/// <param name="Grounds">The keys of the other declarations and the lemmas that its proofs use.</param>
internal sealed record KeptVerdict(
    string Name,
    Fingerprint Goals,
    Fingerprint Circumstances,
    Verdict Verdict,
    bool IsQuick,
    ImmutableArray<KeptPlace> Places,
    ImmutableArray<Fingerprint> Grounds,
    ImmutableArray<KeptLemma> Lemmas)
{
    /// <summary>Two with the same version would be recalled in the same cases.</summary>
    public Fingerprint Version => Circumstances == default && Grounds.IsEmpty
        ? Goals
        : Fingerprint.Of([Goals, Circumstances, .. Grounds]);
}
