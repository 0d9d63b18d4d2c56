namespace Relational.Evaluation;

/// <summary>Watches the calls of a run. Tail calls may share a depth, and then one return ends them all.</summary>
internal interface ICallObserver
{
    /// <summary>A path has matched the argument.</summary>
    void Entered(PendingCall call, int depth);

    /// <summary>Every open call that was entered at this depth or deeper has this value.</summary>
    void Returned(Value value, int depth);
}
