using Relational.Evaluation;
using Relational.Syntax;

namespace Relational.Model;

/// <summary>Asks the model about surface types, whose names are read in a scope.</summary>
internal static class SurfaceQuestions
{
    public static Judgement Contains(this ModelChecker model, TypeExpr type, Value value, Scope scope) =>
        LargeStack.Run(() => model.Contains(new TypeLowering(scope).Lower(type), value));

    public static Judgement Includes(this ModelChecker model, TypeExpr lower, TypeExpr upper, Scope scope) =>
        LargeStack.Run(() =>
            model.Includes(new TypeLowering(scope).Lower(lower), new TypeLowering(scope).Lower(upper)));
}
