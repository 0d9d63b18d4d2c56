namespace Relational.Language;

/// <summary>The tags and labels that numerals, lists, pairs and <c>if</c> are short for.</summary>
internal static class Notation
{
    public const string Zero = "zero";
    public const string Succ = "succ";
    public const string Nil = "nil";
    public const string Cons = "cons";
    public const string True = "true";
    public const string False = "false";
    public const string Left = "left";
    public const string Right = "right";
}
