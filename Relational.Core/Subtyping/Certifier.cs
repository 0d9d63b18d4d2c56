using Relational.Automata;
using Relational.Direct;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Subtyping;

/// <summary>Fills a proof out to a certificate, and asks the kernel for the theorem.</summary>
internal sealed class Certifier(Engine engine)
{
    private readonly Checker checker = new(engine.Terms, engine.Meter);
    private readonly TypingEvidence typings = new(engine.Automata);
    private readonly HashSet<Proof> citing = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Term, Term> signatures = [];

    private DirectEvidence Direct => field ??= new DirectEvidence(engine.Context, signatures);

    /// <summary>
    /// Lets later proofs use a proved type of a function in place of its body. The kernel checks each use.
    /// </summary>
    public void OfferSignature(Term function, Term type) => signatures[function] = type;

    /// <summary>The theorem that a function has a type, if one pass over its body shows that.</summary>
    public Theorem? CheckDirectly(Goal goal)
    {
        if (goal is not { Facts: [], Claims: [var claim] } || !DirectEvidence.Suits(claim))
        {
            return null;
        }

        Direct.Start(claim.Lower);
        var reason = new Reason.Always(Direct);
        var certificate = new Certificate([])
        {
            Simplified = goal with { Claims = [] },
            Sufficiency = WorldEvidence.None with { ReasonFor = _ => reason },
        };
        return engine.Meter.Within(Budgets.DirectSteps, () => Theorem.Of(checker, goal, certificate), null);
    }

    /// <summary>Null if the kernel refuses the proof, or that of a lemma which it cites.</summary>
    /// <param name="proof">Null if simplifying settles the goal.</param>
    public Theorem? Check(Goal goal, Proof? proof) => Theorem.Of(checker, goal, CertificateFor(goal, proof, []));

    /// <summary>Gives lemmas that cite one another their theorems; false if the kernel refuses them.</summary>
    public bool Check(IEnumerable<KeyValuePair<Lemma, Proof>> group)
    {
        var certificates = new List<(Lemma, Certificate)>();
        foreach (var (lemma, proof) in group)
        {
            (lemma as JointLemma)?.Proof = proof;
            certificates.Add((lemma, CertificateFor(lemma.Statement, proof, [lemma.Statement])));
        }

        return Theorem.Settle(checker, [.. certificates]);
    }

    public Certificate CertificateFor(Goal goal, Proof? proof, List<Goal> above)
    {
        if (proof?.Step is Step.Recurse)
        {
            var unchanged = new Certificate([]) { Simplified = goal, Sufficiency = WorldEvidence.None };
            return WithStep(unchanged, new World(engine, new Sequent(engine.Context, goal)), proof, above);
        }

        var deductions = new List<Deduction>();
        var (sequent, demands) = World.Simplify(engine, goal, deductions, new ReasonLog());
        var certificate = new Certificate([.. deductions])
        {
            Simplified = sequent?.Goal,
            Sufficiency = demands?.Sufficiency,
        };
        return sequent is { Goal.Claims.IsEmpty: false } && proof is not null
            ? WithStep(certificate, new World(engine, sequent), proof, above)
            : certificate;
    }

    // A lemma whose proof leads back to itself gets no theorem there, and is not followed round for ever.
    private Theorem? CheckCited(FoundLemma lemma)
    {
        citing.Add(lemma.Proof);
        try
        {
            return Check(lemma.Statement, lemma.Proof);
        }
        finally
        {
            citing.Remove(lemma.Proof);
        }
    }

    private Certificate WithStep(Certificate certificate, World world, Proof proof, List<Goal> above)
    {
        foreach (var citation in Citing.CitationsOf(proof.Step))
        {
            if (citation.Lemma is FoundLemma { Theorem: null } lemma && !citing.Contains(lemma.Proof))
            {
                lemma.Theorem = CheckCited(lemma);
            }
        }

        var goals = proof.Children.IsEmpty ? [] : world.Apply(proof.Step, above, []) ?? [];
        return certificate with
        {
            Step = proof.Step,
            SideConditions = new WorldEvidence(world, this, typings).For,
            Children =
            [
                .. goals.Zip(proof.Children, (goal, child) => CertificateFor(goal, child, [.. above, world.Goal])),
            ],
        };
    }
}
