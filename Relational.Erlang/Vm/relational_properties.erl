%% Turns each PropEr property into a function of its generated values, with the spec (Generators) -> true.
-module(relational_properties).
-export([expand/1]).

expand(Forms) ->
    Own = [{Name, Arity} || {function, _, Name, Arity, _} <- Forms],
    lists:flatmap(fun(Form) -> expand(Form, Own) end, Forms).

expand({function, Anno, Name, 0, [{clause, _, [], [], [Body]}]} = Form, Own) ->
    case lists:prefix("prop_", atom_to_list(Name)) andalso quantified(Body) of
        {[_ | _] = Bound, Test} -> [Form | claim(Anno, Name, Bound, Test, Own)];
        _ -> [Form]
    end;
expand(Form, _) -> [Form].

claim(Anno, Name, Bound, Test, Own) ->
    {Patterns, Generators} = lists:unzip(Bound),
    try [type(Generator, Own) || Generator <- Generators] of
        Types ->
            Claim = list_to_atom(atom_to_list(Name) ++ " holds"),
            Spec = {type, Anno, 'fun', [{type, Anno, product, Types}, {atom, Anno, true}]},
            [{function, Anno, Claim, length(Types), [{clause, Anno, Patterns, [], [test(Test)]}]},
             {attribute, Anno, spec, {{Claim, length(Types)}, [Spec]}},
             {property, Name, Claim, length(Types)}]
    catch throw:not_a_type -> [{property, Name, Name, 0}]
    end.

quantified(Expression) ->
    case proper_call(Expression) of
        {forall, [Generator, {'fun', _, {clauses, [{clause, _, [Pattern], [], [Body]}]}}]} ->
            {Bound, Test} = quantified(Body),
            {[{Pattern, Generator} | Bound], Test};
        _ -> {[], Expression}
    end.

test(Expression) ->
    Anno = element(2, Expression),
    case proper_call(Expression) of
        {implies, [Condition, {'fun', _, {clauses, [{clause, _, [], [], [Body]}]}}]} ->
            {'case', Anno, Condition, [{clause, Anno, [{atom, Anno, true}], [], [test(Body)]},
                                       {clause, Anno, [{atom, Anno, false}], [], [{atom, Anno, true}]}]};
        {whenfail, [_, {'fun', _, {clauses, [{clause, _, [], [], [Body]}]}}]} -> test(Body);
        {equals, [Left, Right]} -> {op, Anno, '=:=', Left, Right};
        _ -> Expression
    end.

proper_call({call, _, {remote, _, {atom, _, proper}, {atom, _, Name}}, Arguments}) -> {Name, Arguments};
proper_call(_) -> none.

type({Kind, _, _} = Constant, _) when Kind =:= atom; Kind =:= integer; Kind =:= char -> Constant;
type({op, _, '-', {integer, _, _}} = Constant, _) -> Constant;
type({tuple, Anno, Parts}, Own) -> {type, Anno, tuple, [type(Part, Own) || Part <- Parts]};
type({call, Anno, {remote, _, {atom, _, proper_types}, {atom, _, Name}}, Arguments}, Own) ->
    generator(Name, Arguments, Anno, Own);
type({call, Anno, {atom, _, Name}, Arguments}, Own) ->
    case lists:member({Name, length(Arguments)}, Own) of
        true -> throw(not_a_type);
        false -> generator(Name, Arguments, Anno, Own)
    end;
type(_, _) -> throw(not_a_type).

generator(Name, [], Anno, _) ->
    Same = [integer, non_neg_integer, pos_integer, neg_integer, float, number, atom, boolean, binary, bitstring, byte,
            char, string, list, tuple, term, any, arity, timeout],
    Renamed = #{int => integer, largeint => integer, nat => non_neg_integer, real => float, bool => boolean},
    case lists:member(Name, Same) orelse maps:find(Name, Renamed) of
        true when Name =:= tuple -> {type, Anno, tuple, any};
        true -> {type, Anno, Name, []};
        {ok, Other} -> {type, Anno, Other, []};
        error -> throw(not_a_type)
    end;
generator(list, [Item], Anno, Own) -> {type, Anno, list, [type(Item, Own)]};
generator(map, [Key, Value], Anno, Own) ->
    {type, Anno, map, [{type, Anno, map_field_assoc, [type(Key, Own), type(Value, Own)]}]};
generator(non_empty, [Inner], Anno, Own) ->
    case type(Inner, Own) of
        {type, _, list, Item} -> {type, Anno, nonempty_list, Item};
        _ -> throw(not_a_type)
    end;
generator(Name, [Low, High], Anno, Own) when Name =:= integer; Name =:= range; Name =:= choose ->
    {type, Anno, range, [bound(type(Low, Own)), bound(type(High, Own))]};
generator(Name, [Choices], Anno, Own) when Name =:= oneof; Name =:= union; Name =:= elements ->
    {type, Anno, union, [type(Choice, Own) || Choice <- items(Choices)]};
generator(tuple, [Parts], Anno, Own) -> {type, Anno, tuple, [type(Part, Own) || Part <- items(Parts)]};
generator(_, _, _, _) -> throw(not_a_type).

bound({Kind, _, _} = Number) when Kind =:= integer; Kind =:= char -> Number;
bound({op, _, _, _} = Number) -> Number;
bound(_) -> throw(not_a_type).

items({cons, _, Head, {nil, _}}) -> [Head];
items({cons, _, Head, Tail}) -> [Head | items(Tail)];
items(_) -> throw(not_a_type).
