namespace Relational.Paths;

/// <summary>A run that has returned. Its cells are good only until the search goes on.</summary>
/// <param name="Slots">Those of the function under search.</param>
/// <param name="Calls">Its calls of functions that are not known, latest first.</param>
/// <param name="IsPlain">Every input that has the chosen forms runs this way.</param>
internal sealed record Run(Cell[] Slots, MadeCall? Calls, bool IsPlain);

/// <summary>One of a list of calls.</summary>
internal sealed record MadeCall(Cell Callee, Cell Argument, Cell Result, MadeCall? Next);
