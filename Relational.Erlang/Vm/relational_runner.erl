%% Runs calls on copies of modules. A copy has no effect in it: where the module would receive, or call anything but
%% a copied function or one that the tool has listed as pure, the copy gives the run up.
-module(relational_runner).
-export([link/2, run/2, give_up/0, holds_fun/1, spelled/1]).

link(Copies, Direct) ->
    Targets = maps:from_list([{Function, element(1, Function)} || Function <- Direct] ++
                             [{{Module, Name, Arity}, Copy}
                              || {Module, Copy, _, Kept} <- Copies, {Name, Arity} <- Kept]),
    lists:foreach(fun(Copy) -> load(Copy, Targets) end, Copies).

load({Module, Copy, Source, Kept}, Targets) ->
    Definitions = [{Name, cerl_trees:map(fun(Node) -> redirect(Node, Module, Copy, Targets) end, Fun)}
                   || {Name, Fun} <- cerl:module_defs(relational_reader:core(Source)),
                      lists:member(cerl:var_name(Name), Kept)],
    Others = [{Name, forward(Module, cerl:var_name(Name), Targets)}
              || {Name, _} <- cerl:module_defs(relational_reader:core(Source)),
                 not lists:member(cerl:var_name(Name), Kept)],
    Core = cerl:c_module(cerl:c_atom(Copy), [Name || {Name, _} <- Definitions], [], Definitions ++ Others),
    Quickly = [no_copt, no_bool_opt, no_share_opt, no_bsm_opt, no_fun_opt, no_ssa_opt, no_recv_opt, no_throw_opt,
               no_postopt],
    {ok, _, Beam} = compile:noenv_forms(Core, [from_core, binary, return_errors | Quickly]),
    {module, _} = code:load_binary(Copy, "copy", Beam).

forward(Module, {Name, Arity}, Targets) ->
    Variables = variables(Arity),
    cerl:c_fun(Variables, call({Module, Name, Arity}, Variables, Targets)).

redirect(Node, Module, Copy, Targets) ->
    case cerl:type(Node) of
        call -> redirect_call(Node, Targets);
        'let' -> unless_receiving(Node);
        'receive' -> giving_up();
        literal ->
            case holds_fun(cerl:concrete(Node)) of
                true -> cerl_trees:map(fun(Part) -> redirect(Part, Module, Copy, Targets) end,
                                       spelled(cerl:concrete(Node)));
                false -> Node
            end;
        _ -> Node
    end.

redirect_call(Node, Targets) ->
    [Module, Name] = [constant(Part) || Part <- [cerl:call_module(Node), cerl:call_name(Node)]],
    Arguments = cerl:call_args(Node),
    case {Module, Name, [constant(Argument) || Argument <- Arguments]} of
        {erlang, make_fun, [M, F, Arity]} when is_atom(M), is_atom(F), is_integer(Arity) ->
            forward(M, {F, Arity}, Targets);
        _ -> cerl:copy_ann(Node, call({Module, Name, length(Arguments)}, Arguments, Targets))
    end.

constant(Node) ->
    case cerl:is_literal(Node) of
        true -> cerl:concrete(Node);
        false -> {}
    end.

call({_, Name, _} = Function, Arguments, Targets) ->
    case Targets of
        #{Function := Module} -> cerl:c_call(cerl:c_atom(Module), cerl:c_atom(Name), Arguments);
        #{} -> giving_up()
    end.

unless_receiving(Let) ->
    Argument = cerl:let_arg(Let),
    case cerl:is_c_primop(Argument) andalso atom_to_list(cerl:concrete(cerl:primop_name(Argument))) of
        "recv_" ++ _ -> giving_up();
        _ -> Let
    end.

giving_up() ->
    Call = cerl:c_call(cerl:c_atom(relational_runner), cerl:c_atom(give_up), []),
    cerl:c_call(cerl:c_atom(erlang), cerl:c_atom(error), [Call]).

%% No handler in the code under test can catch this.
give_up() ->
    exit(self(), effect),
    receive after infinity -> ok end.

variables(Arity) -> [cerl:c_var(list_to_atom("Argument " ++ integer_to_list(N))) || N <- lists:seq(1, Arity)].

holds_fun([Head | Tail]) -> holds_fun(Head) orelse holds_fun(Tail);
holds_fun(Tuple) when is_tuple(Tuple) -> holds_fun(tuple_to_list(Tuple));
holds_fun(Map) when is_map(Map) -> holds_fun(maps:to_list(Map));
holds_fun(Other) -> is_function(Other).

%% Core Erlang that builds a constant, with a call of make_fun for each fun in it.
spelled(Value) ->
    case holds_fun(Value) of
        false -> cerl:abstract(Value);
        true when is_function(Value) ->
            Parts = [cerl:abstract(element(2, erlang:fun_info(Value, Part))) || Part <- [module, name, arity]],
            cerl:c_call(cerl:c_atom(erlang), cerl:c_atom(make_fun), Parts);
        true when is_list(Value) -> cerl:c_cons_skel(spelled(hd(Value)), spelled(tl(Value)));
        true when is_tuple(Value) -> cerl:c_tuple_skel([spelled(Part) || Part <- tuple_to_list(Value)]);
        true -> cerl:c_map([cerl:c_map_pair(spelled(Key), spelled(Part)) || {Key, Part} <- maps:to_list(Value)])
    end.

%% After a few runs that pass the limits, the rest are not tried.
run(_, []) -> [];
run({0, _, _}, Calls) -> [unfinished || _ <- Calls];
run({Patience, Reductions, Words} = Limits, [Call | Calls]) ->
    Heap = {max_heap_size, #{size => Words, kill => true, error_logger => false}},
    {Process, Monitor} = spawn_opt(fun() -> exit({done, outcome(Call)}) end, [monitor, Heap]),
    case await(Process, Monitor, Reductions, 2000) of
        {done, Outcome} -> [Outcome | run(Limits, Calls)];
        effect -> [effect | run(Limits, Calls)];
        _ -> [unfinished | run({Patience - 1, Reductions, Words}, Calls)]
    end.

await(Process, Monitor, Reductions, Turns) ->
    receive {'DOWN', Monitor, process, _, Reason} -> Reason
    after 2 ->
        case process_info(Process, reductions) of
            {reductions, Spent} when Spent > Reductions; Turns =:= 0 -> exit(Process, kill);
            _ -> ok
        end,
        await(Process, Monitor, Reductions, Turns - 1)
    end.

outcome({Module, Name, Written}) ->
    try build(Written) of
        Arguments ->
            Outcome = try {returned, apply(Module, Name, Arguments)} catch Class:Reason -> {raised, Class, Reason} end,
            case weigh([Outcome], 20000) of
                true -> Outcome;
                false -> too_large
            end
    catch _:_ -> not_built
    end.

weigh([], _) -> true;
weigh(_, Room) when Room < 0 -> false;
weigh([[Head | Tail] | Rest], Room) -> weigh([Head, Tail | Rest], Room - 1);
weigh([Tuple | Rest], Room) when is_tuple(Tuple), tuple_size(Tuple) =< Room ->
    weigh(tuple_to_list(Tuple) ++ Rest, Room - 1);
weigh([Map | Rest], Room) when is_map(Map) -> weigh([maps:to_list(Map) | Rest], Room - 1);
weigh([Other | Rest], Room) -> weigh(Rest, Room - 1 - erlang:external_size(Other) div 8).

build({'$relational', call, Module, Name, Arguments}) -> apply(Module, Name, build(Arguments));
build({'$relational', handle, pid}) -> list_to_pid("<0.0.0>");
build({'$relational', handle, port}) -> list_to_port("#Port<0.0>");
build({'$relational', handle, reference}) -> list_to_ref("#Ref<0.0.0.0>");
build({'$relational', 'fun', Arity, Rule}) -> function(Arity, build(Rule));
build([Head | Tail]) -> [build(Head) | build(Tail)];
build(Tuple) when is_tuple(Tuple) -> list_to_tuple(build(tuple_to_list(Tuple)));
build(Map) when is_map(Map) -> maps:from_list(build(maps:to_list(Map)));
build(Other) -> Other.

function(0, Rule) -> fun() -> follow(Rule, []) end;
function(1, Rule) -> fun(A) -> follow(Rule, [A]) end;
function(2, Rule) -> fun(A, B) -> follow(Rule, [A, B]) end;
function(3, Rule) -> fun(A, B, C) -> follow(Rule, [A, B, C]) end;
function(4, Rule) -> fun(A, B, C, D) -> follow(Rule, [A, B, C, D]) end;
function(5, Rule) -> fun(A, B, C, D, E) -> follow(Rule, [A, B, C, D, E]) end;
function(6, Rule) -> fun(A, B, C, D, E, F) -> follow(Rule, [A, B, C, D, E, F]) end.

follow({constant, Value}, _) -> Value;
follow({argument, Place}, Arguments) -> lists:nth(Place, Arguments);
follow({choice, Key, Hit, _}, [First | _]) when First =:= Key -> Hit;
follow({choice, _, _, Miss}, _) -> Miss;
follow({ordered}, [A, B]) -> A =< B.
