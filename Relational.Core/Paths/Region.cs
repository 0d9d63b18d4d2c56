using Relational.Kernel;

namespace Relational.Paths;

/// <summary>What a search found out about the runs through a region.</summary>
internal enum Passage
{
    /// <summary>No run returns.</summary>
    None,

    /// <summary>The search was cut short.</summary>
    Undecided,

    /// <summary>A run returns, or one does for all that is known of the functions that it calls.</summary>
    Found,
}

/// <summary>A step from a block into a function whose closure it makes.</summary>
/// <param name="At">The number of the block's calls that come before.</param>
/// <param name="Argument">What the function is given, or null if that may be anything.</param>
internal sealed record Door(int At, Term Closure, Term? Argument, Region Inside);

/// <summary>A block of the function under search, with what is wanted of it and what has been found.</summary>
internal sealed class Region
{
    private bool isWanted;
    private int waitingParts;

    public Region(Block block, Region? parent, Arm? arm = null)
    {
        (Block, Parent, Arm) = (block, parent, arm);
        Parts = block.Returns ? [] : new Region?[block.Arms.Length];
        Purpose = parent?.Purpose;
    }

    public Block Block { get; }

    public Region? Parent { get; }

    public Arm? Arm { get; }

    /// <summary>One for each arm; null where runs are not to go.</summary>
    public Region?[] Parts { get; }

    public Door? Door { get; set; }

    /// <summary>A run only has to get here, and one that does must be real in every detail.</summary>
    public bool IsDestination { get; set; }

    /// <summary>The nearest region, this one or one around it, through which a run is wanted.</summary>
    public Region? Purpose { get; private set; }

    public Passage Passage { get; private set; }

    /// <summary>How many of the block's steps some run has come to.</summary>
    public int StepsSeen { get; set; }

    /// <summary>A run is still wanted through it or through a region inside it.</summary>
    public bool IsWaiting => isWanted || waitingParts > 0;

    /// <summary>A run from here can still tell something new.</summary>
    public bool IsWorthSearching => IsWaiting || Purpose is { isWanted: true };

    public Region AddPart(int index) => Parts[index] = new Region(Block.Arms[index].Body, this, Block.Arms[index]);

    /// <summary>Asks for a run through here. Call it before adding parts.</summary>
    public void Want()
    {
        var region = this;
        for (; region.Parent is { } parent; region = parent)
        {
            var wasWaiting = parent.IsWaiting;
            parent.waitingParts++;
            if (wasWaiting)
            {
                break;
            }
        }

        (isWanted, Purpose) = (true, this);
    }

    /// <summary>Notes a run through here, which is also one through every region around.</summary>
    public void Record(Passage passage)
    {
        for (var region = this; region is not null && region.Passage < passage; region = region.Parent)
        {
            region.Passage = passage;
            if (passage == Passage.Found)
            {
                region.StopWanting();
            }
        }
    }

    /// <summary>
    /// Ends the search for runs through here, whether for it, for its parts or for the regions around it.
    /// </summary>
    public void GiveUp()
    {
        GiveUpParts();
        for (var region = Purpose; region is { isWanted: true }; region = region.Parent?.Purpose)
        {
            region.StopWanting();
        }
    }

    private void GiveUpParts()
    {
        Record(Passage.Undecided);
        foreach (var part in Parts)
        {
            if (part is { IsWaiting: true })
            {
                part.GiveUpParts();
                part.StopWanting();
            }
        }
    }

    private void StopWanting()
    {
        if (!isWanted)
        {
            return;
        }

        isWanted = false;
        for (var region = this; region is { IsWaiting: false, Parent: { } parent }; region = parent)
        {
            parent.waitingParts--;
        }
    }
}
