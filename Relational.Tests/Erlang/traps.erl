%% Claims that a too generous lowering would prove, and their true neighbours. The marks are model-written.
-module(traps).
-compile([export_all, nowarn_export_all]).
-type tree() :: leaf | {node, tree(), integer(), tree()}.
-type even() :: zero | {next, odd()}.
-type odd() :: {next, even()}.

%% No random call finds this number, so the prover sees what depends on it.
-define(RARE(N), ((N) * 7919 =:= 977654321989 * 7919)).

%= false proved effects
-spec same_time() -> true.
same_time() -> erlang:monotonic_time() =:= erlang:monotonic_time().

%= false proved effects
-spec same_mail() -> true.
same_mail() -> Next = fun() -> receive X -> X end end, Next() =:= Next().

%= false proved effects
-spec same_in_a_loop([term()]) -> true.
same_in_a_loop(Items) -> case [make_ref() || _ <- Items] of [A, B | _] -> A =:= B; _ -> true end.

%= false proved effects
-spec missing_table(atom()) -> [tuple()].
missing_table(Name) -> try ets:lookup(Name, key) catch error:badarg -> none end.

%= proved false effects
-spec outside_its_spec(integer()) -> [tuple()].
outside_its_spec(N) -> ets:lookup(N, key).

%= false false
-spec chosen_late(atom()) -> integer().
chosen_late(Module) -> Module:size().

%= false proved
-spec rounds_to_zero(integer()) -> 0..6.
rounds_to_zero(N) when ?RARE(N) -> -N rem 7 + -(N * 2) rem 7;
rounds_to_zero(_) -> 0.

%= proved false
-spec says_badarg(integer()) -> ok.
says_badarg(N) when ?RARE(N) -> raise(badarg);
says_badarg(_) -> ok.

raise(Reason) -> erlang:error(Reason).

%= proved proved
-spec deliberate(integer()) -> ok.
deliberate(0) -> throw(badarg);
deliberate(1) -> exit(badarith);
deliberate(2) -> raise({not_found, 2});
deliberate(_) -> ok.

%= proved false
-spec after_passes_on(integer()) -> ok.
after_passes_on(N) -> try ?RARE(N) andalso hd(tl([N])), ok after done end.

%= false proved
-spec caught_in_a_fun(integer()) -> ok.
caught_in_a_fun(N) -> catch lists:foreach(fun(X) -> ?RARE(X) andalso throw(other) end, [N]).

%= false proved
-spec equal_is_not_same(integer(), number()) -> true.
equal_is_not_same(N, X) when ?RARE(N), X == N -> X =:= N;
equal_is_not_same(_, _) -> true.

%= false proved
-spec guard_error_is_false(integer(), term()) -> list.
guard_error_is_false(N, X) when not ?RARE(N); length(X) >= 0 -> list;
guard_error_is_false(_, _) -> other.

%= false proved
-spec strict_or(integer(), term()) -> yes.
strict_or(N, X) when not ?RARE(N); (hd(X) > 0) or true -> yes;
strict_or(_, _) -> no.

%= proved false
-spec improper(integer(), maybe_improper_list()) -> non_neg_integer().
improper(N, List) when ?RARE(N) -> length(List);
improper(_, _) -> 0.

%= proved false
-spec overflows(integer(), float()) -> float().
overflows(N, X) when ?RARE(N) -> X + X;
overflows(_, X) -> X.

%= false proved
-spec closed_map(integer(), #{a := 1}) -> #{a := 1}.
closed_map(N, Map) when ?RARE(N) -> Map#{N => 1};
closed_map(_, Map) -> Map.

%= false proved
-spec odd_bits(integer()) -> binary().
odd_bits(N) when ?RARE(N) -> <<N:7>>;
odd_bits(N) -> <<N:16>>.

%= proved false
-spec outside_the_domain(integer(), fun((integer()) -> atom())) -> term().
outside_the_domain(N, Fun) when ?RARE(N) -> Fun(none);
outside_the_domain(N, Fun) -> Fun(N).

%= false proved
-spec mixes_results(integer(), [integer()]) -> {ok, integer()} | {error, atom()}.
mixes_results(N, []) when ?RARE(N) -> {error, N};
mixes_results(N, []) -> {ok, N};
mixes_results(_, [0 | _]) -> {error, zero};
mixes_results(N, [_ | Rest]) -> mixes_results(N, Rest).

%= false proved
-spec counts_past(non_neg_integer(), [pos_integer()]) -> [pos_integer()].
counts_past(0, Done) -> Done;
counts_past(N, Done) when N < 1000000000000 -> counts_past(N - 1, [N | Done]);
counts_past(N, Done) when ?RARE(N - 1000000000000) -> [N - N | Done];
counts_past(_, Done) -> Done.

%= false proved
-spec trusts_a_false_spec(integer()) -> pos_integer().
trusts_a_false_spec(N) -> nearly_positive(N).

%= false proved
-spec nearly_positive(integer()) -> pos_integer().
nearly_positive(N) when ?RARE(N) -> 0;
nearly_positive(_) -> 1.

%= proved proved
-spec keeps_results([integer()]) -> {ok, integer()} | {error, atom()}.
keeps_results([]) -> {ok, 0};
keeps_results([0 | _]) -> {error, zero};
keeps_results([N | Rest]) -> case keeps_results(Rest) of {ok, Sum} -> {ok, Sum + N}; Error -> Error end.

%= proved proved
-spec insert(integer(), tree()) -> tree().
insert(N, leaf) -> {node, leaf, N, leaf};
insert(N, {node, Left, M, Right}) when N < M -> {node, insert(N, Left), M, Right};
insert(N, {node, Left, M, Right}) -> {node, Left, M, insert(N, Right)}.

%= proved proved
-spec halve(even()) -> non_neg_integer().
halve(zero) -> 0;
halve({next, {next, Rest}}) -> 1 + halve(Rest).

%= proved proved
-spec checksum(binary()) -> byte().
checksum(<<>>) -> 0;
checksum(<<Byte, Rest/binary>>) -> (Byte + checksum(Rest)) band 255.

%= proved proved
-spec factorial(non_neg_integer()) -> pos_integer().
factorial(0) -> 1;
factorial(N) when N > 0 -> N * factorial(N - 1).

%= proved proved
-spec describe(term()) -> iodata().
describe(N) when is_integer(N) -> integer_to_list(N);
describe(Atom) when is_atom(Atom) -> atom_to_binary(Atom, utf8);
describe(_) -> [<<"other">>, $.].

%= proved proved
-spec doubled(#{atom() => integer()}) -> #{atom() => integer()}.
doubled(Map) -> maps:map(fun(_, N) -> 2 * N end, Map).

%= proved proved effects
-spec await(timeout()) -> {ok, integer()} | timeout.
await(Time) -> receive {reply, N} when is_integer(N) -> {ok, N} after Time -> timeout end.

%= proved proved
-spec overlapping(integer()) -> small | large; (0..9) -> small.
overlapping(N) when N < 10 -> small;
overlapping(_) -> large.
