using System.Runtime.InteropServices;

namespace Relational.Cli;

/// <summary>
/// Readies the process's memory for one short run. Such a run spends much of its time on page faults, and on
/// collections that find nearly everything alive. None of this changes an answer, and any of it may be refused.
/// </summary>
internal static class Heap
{
    private const long LeastBytes = 16 << 20;
    private const long MostBytes = 192 << 20;

    /// <summary>About what parsing and lifting allocate for each byte of source.</summary>
    private const int BytesForASourceByte = 100;

    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;
    private const int AdviseCollapse = 25;

    /// <summary>Puts off the first collection for about as long as reading these files takes.</summary>
    /// <param name="arguments">The command line; whatever is not a file counts for nothing.</param>
    public static void Prepare(string[] arguments)
    {
        var bytes = LeastBytes;
        foreach (var argument in arguments)
        {
            bytes += File.Exists(argument) ? new FileInfo(argument).Length * BytesForASourceByte : 0;
        }

        bytes = Math.Min(bytes, Math.Min(MostBytes, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8));

        // This also commits the memory in one piece, which the kernel needs in order to give it huge pages.
        if (GC.TryStartNoGCRegion(bytes + (bytes / 4), lohSize: bytes / 4, disallowFullBlockingGC: true)
            && OperatingSystem.IsLinux())
        {
            AskForHugePages();
        }
    }

    private static void AskForHugePages()
    {
        var newest = GCHandle.Alloc(new byte[1], GCHandleType.Pinned);
        var start = newest.AddrOfPinnedObject() & -HugePage;
        newest.Free();
        _ = Advise(start, (nint)(4 * MostBytes), AdviseHugePages);

        // The first huge page's worth is in use already, so the advice above comes too late for it.
        _ = Advise(start, HugePage, AdviseCollapse);
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint length, int advice);
}
