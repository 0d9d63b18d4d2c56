%% What the VM's own functions do, for proofs. 'm:f' stands for m:f. This module is lowered and never run.
%% The module `layout` is the lowering itself. A stub is an unknown pure function with that spec: all that is proved
%% holds whichever function it is, and so for the one that makes the model exact.
-module(relational_models).

%%% The term order

%% A run compares finitely many terms, so there are always integers in the same order as those.
-spec rank(term()) -> integer().
rank(_) -> erlang:nif_error(stub).

ranks_before(A, B) -> less(rank(A), rank(B)).
ranks_equally(A, B) -> rank(A) =:= rank(B).
less(A, B) when is_integer(A), is_integer(B) -> A < B.

before(A, B) when is_integer(A) -> A < B;
before(A, B) when is_integer(B) -> A < B;
before(A, B) when is_atom(A), is_atom(B) -> ranks_before(A, B);
before(A, B) ->
    case layout:has_floats() of
        true -> ranks_before(A, B);
        false -> before_by_parts(A, B)
    end.

before_by_parts(A, B) when is_integer(A) -> A < B;
before_by_parts(A, B) when is_integer(B) -> A < B;
before_by_parts([A | As], [B | Bs]) when A =:= B -> before_by_parts(As, Bs);
before_by_parts([A | _], [B | _]) -> before_by_parts(A, B);
before_by_parts(A, B) when is_atom(A), is_atom(B) -> ranks_before(A, B);
before_by_parts(A, B) ->
    case {kind(A), kind(B)} of
        {4, 4} -> tuple_before(layout:items(A), layout:items(B));
        {Same, Same} -> ranks_before(A, B);
        {First, Second} -> less(First, Second)
    end.

tuple_before(As, Bs) ->
    case {length(As), length(Bs)} of
        {Same, Same} -> before_by_parts(As, Bs);
        {First, Second} -> First < Second
    end.

kind(X) when is_atom(X) -> 2;
kind(X) when is_tuple(X) -> 4;
kind(X) when is_map(X) -> 5;
kind([]) -> 6;
kind([_ | _]) -> 7;
kind(X) when is_bitstring(X) -> 8;
kind(_) -> 3.

equal(A, B) when A =:= B -> true;
equal(A, _) when is_atom(A) -> false;
equal(_, B) when is_atom(B) -> false;
equal(A, B) when is_integer(A), is_integer(B) -> false;
equal(A, B) -> ranks_equally(A, B).

'erlang:max'(A, B) when A < B -> B;
'erlang:max'(A, _) -> A.

'erlang:min'(A, B) when A > B -> B;
'erlang:min'(A, _) -> A.

%%% Numbers

-spec some_float(term(), term(), term()) -> float().
some_float(_, _, _) -> erlang:nif_error(stub).

-spec some_integer(term(), term(), term()) -> integer().
some_integer(_, _, _) -> erlang:nif_error(stub).

-spec some_natural(term(), term(), term()) -> non_neg_integer().
some_natural(_, _, _) -> erlang:nif_error(stub).

-spec fails(term(), term(), term()) -> boolean().
fails(_, _, _) -> erlang:nif_error(stub).

is_moderate(N) when is_integer(N) -> N > -(1 bsl 256) andalso N < 1 bsl 256;
is_moderate(X) -> layout:is_moderate(X).

with_floats(Operator, A, B) when is_number(A), is_number(B) ->
    Safe = case {is_moderate(A), is_moderate(B)} of
               {true, true} -> true;
               {true, false} -> Operator =/= '*' andalso is_float(B);
               {false, true} -> Operator =/= '*' andalso is_float(A);
               {false, false} -> false
           end,
    float_unless(Safe, badarith, Operator, A, B);
with_floats(_, _, _) -> error(badarith).

float_unless(Safe, Reason, Operator, A, B) ->
    case Safe orelse not fails(Operator, A, B) of
        true -> some_float(Operator, A, B);
        false -> error(Reason)
    end.

'erlang:/'(_, 0) -> error(badarith);
'erlang:/'(A, B) when is_float(A), is_integer(B) -> float_unless(is_moderate(B), badarith, '/', A, B);
'erlang:/'(A, B) when is_number(A), is_number(B) ->
    float_unless(is_moderate(A) andalso is_moderate(B), badarith, '/', A, B);
'erlang:/'(_, _) -> error(badarith).

'erlang:-'(N) when is_integer(N) -> 0 - N;
'erlang:-'(X) when is_float(X) -> some_float(negate, X, []);
'erlang:-'(_) -> error(badarith).

'erlang:+'(X) when is_number(X) -> X;
'erlang:+'(_) -> error(badarith).

'erlang:abs'(N) when is_integer(N), N < 0 -> 0 - N;
'erlang:abs'(N) when is_integer(N) -> N;
'erlang:abs'(X) when is_float(X) -> some_float(abs, X, []);
'erlang:abs'(_) -> error(badarg).

'erlang:float'(X) when is_float(X) -> X;
'erlang:float'(N) when is_integer(N) -> float_unless(is_moderate(N), badarg, float, N, []);
'erlang:float'(_) -> error(badarg).

'erlang:trunc'(X) -> whole(trunc, X).
'erlang:round'(X) -> whole(round, X).
'erlang:floor'(X) -> whole(floor, X).
'erlang:ceil'(X) -> whole(ceil, X).

whole(_, N) when is_integer(N) -> N;
whole(How, X) when is_float(X) -> some_integer(How, X, []);
whole(_, _) -> error(badarg).

'math:sqrt'(N) when is_integer(N), N < 0 -> error(badarith);
'math:sqrt'(N) when is_integer(N) -> float_unless(is_moderate(N), badarg, sqrt, N, []);
'math:sqrt'(X) when is_float(X) -> float_unless(false, badarith, sqrt, X, []);
'math:sqrt'(_) -> error(badarg).

'math:log'(X) -> logarithm(log, X).
'math:log2'(X) -> logarithm(log2, X).
'math:log10'(X) -> logarithm(log10, X).

logarithm(Base, N) when is_integer(N), N > 0 -> everywhere(Base, N);
logarithm(Base, X) -> float_unless(false, badarith, Base, 'erlang:float'(X), []).

'math:sin'(X) -> everywhere(sin, X).
'math:cos'(X) -> everywhere(cos, X).
'math:atan'(X) -> everywhere(atan, X).
'math:tanh'(X) -> everywhere(tanh, X).
'math:floor'(X) -> everywhere(floor, X).
'math:ceil'(X) -> everywhere(ceil, X).

everywhere(Function, X) -> some_float(Function, 'erlang:float'(X), []).

'erlang:bnot'(N) when is_integer(N) -> -1 - N;
'erlang:bnot'(_) -> error(badarith).

%% Each of the three is the sum or the difference of its operands and the bits that they share.
'erlang:band'(A, B) when is_integer(A), is_integer(B) -> shared_bits(A, B);
'erlang:band'(_, _) -> error(badarith).

'erlang:bor'(A, B) when is_integer(A), is_integer(B) -> A + B - shared_bits(A, B);
'erlang:bor'(_, _) -> error(badarith).

'erlang:bxor'(A, B) when is_integer(A), is_integer(B) -> A + B - 2 * shared_bits(A, B);
'erlang:bxor'(_, _) -> error(badarith).

shared_bits(A, B) when A >= 0, B >= 0 -> some_natural('band', A, B) rem ('erlang:min'(A, B) + 1);
shared_bits(A, B) when A >= 0 -> some_natural('band', A, B) rem (A + 1);
shared_bits(A, B) when B >= 0 -> some_natural('band', A, B) rem (B + 1);
shared_bits(A, B) -> -1 - some_natural('band', A, B).

'erlang:bsl'(A, B) when is_integer(A), is_integer(B), B >= 0 -> A * (some_natural(power, B, []) + 1);
'erlang:bsl'(A, B) when is_integer(A), is_integer(B), A >= 0 -> A div (some_natural(power, 0 - B, []) + 1);
'erlang:bsl'(A, B) when is_integer(A), is_integer(B) -> -1 - (-1 - A) div (some_natural(power, 0 - B, []) + 1);
'erlang:bsl'(_, _) -> error(badarith).

'erlang:bsr'(A, B) when is_integer(B) -> 'erlang:bsl'(A, 0 - B);
'erlang:bsr'(_, _) -> error(badarith).

%%% Lists

is_proper([]) -> true;
is_proper([_ | Tail]) -> is_proper(Tail);
is_proper(_) -> false.

'erlang:++'([], Tail) -> Tail;
'erlang:++'([Head | Rest], Tail) -> [Head | 'erlang:++'(Rest, Tail)];
'erlang:++'(_, _) -> error(badarg).

'erlang:append'(A, B) -> A ++ B.
'erlang:subtract'(A, B) -> A -- B.

'erlang:--'(List, []) -> proper(List);
'erlang:--'(List, [Item | Items]) -> 'erlang:--'(without(Item, List), Items);
'erlang:--'(_, _) -> error(badarg).

proper(List) -> _ = length(List), List.

without(Item, [Item | Tail]) -> Tail;
without(Item, [Head | Tail]) -> [Head | without(Item, Tail)];
without(_, End) -> End.

'lists:reverse'([], Done) -> Done;
'lists:reverse'([Head | Tail], Done) -> 'lists:reverse'(Tail, [Head | Done]);
'lists:reverse'(_, _) -> error(badarg).

'lists:member'(_, []) -> false;
'lists:member'(Item, [Item | _]) -> true;
'lists:member'(Item, [_ | Tail]) -> 'lists:member'(Item, Tail);
'lists:member'(_, _) -> error(badarg).

'lists:keyfind'(Key, Place, List) when is_integer(Place), Place >= 1, Place < 1 bsl 59 -> keyfind(Key, Place, List);
'lists:keyfind'(_, _, _) -> error(badarg).

keyfind(_, _, []) -> false;
keyfind(Key, Place, [Tuple | _]) when element(Place, Tuple) == Key -> Tuple;
keyfind(Key, Place, [_ | Tail]) -> keyfind(Key, Place, Tail);
keyfind(_, _, _) -> error(badarg).

'lists:keymember'(Key, Place, List) -> 'lists:keyfind'(Key, Place, List) =/= false.

'lists:keysearch'(Key, Place, List) ->
    case 'lists:keyfind'(Key, Place, List) of
        false -> false;
        Tuple -> {value, Tuple}
    end.

%%% Tuples

item(1, [Item | _]) -> Item;
item(Place, [_ | Items]) when is_integer(Place) -> item(Place - 1, Items);
item(_, _) -> error(badarg).

replace(1, [_ | Items], New) -> [New | Items];
replace(Place, [Item | Items], New) when is_integer(Place) -> [Item | replace(Place - 1, Items, New)];
replace(_, _, _) -> error(badarg).

'erlang:tuple_to_list'(Tuple) when is_tuple(Tuple) -> layout:items(Tuple);
'erlang:tuple_to_list'(_) -> error(badarg).

'erlang:list_to_tuple'(List) -> layout:tuple(proper(List)).

'erlang:append_element'(Tuple, Item) -> layout:tuple(tuple_to_list(Tuple) ++ [Item]).

'erlang:make_tuple'(Size, Item) when is_integer(Size), Size >= 0, Size < 1 bsl 24 -> layout:tuple(copies(Size, Item));
'erlang:make_tuple'(_, _) -> error(badarg).

copies(0, _) -> [];
copies(Count, Item) -> [Item | copies(Count - 1, Item)].

'erlang:size'(Tuple) when is_tuple(Tuple) -> tuple_size(Tuple);
'erlang:size'(Bits) when is_bitstring(Bits) -> layout:whole_bytes(Bits);
'erlang:size'(_) -> error(badarg).

'erlang:is_record'(Term, Tag) when is_atom(Tag) -> if element(1, Term) =:= Tag -> true; true -> false end;
'erlang:is_record'(_, _) -> error(badarg).

%%% Funs and exceptions

'erlang:is_function'(Fun, Arity) when is_integer(Arity), Arity >= 0 ->
    is_function(Fun) andalso layout:arity(Fun) =:= Arity;
'erlang:is_function'(_, _) -> error(badarg).

'erlang:raise'(Class, Reason, Stack) ->
    case fails(stack, Stack, []) of
        true -> badarg;
        false -> raise(Class, Reason)
    end.

raise(error, Reason) -> error(Reason);
raise(throw, Reason) -> throw(Reason);
raise(exit, Reason) -> exit(Reason);
raise(_, _) -> badarg.

%%% Maps

%% As rank/1, but it tells 1 from 1.0.
-spec key_rank(term()) -> integer().
key_rank(_) -> erlang:nif_error(stub).

find_entry(Key, [[Key | Value] | _]) -> [Value];
find_entry(Key, [_ | Entries]) -> find_entry(Key, Entries);
find_entry(_, []) -> [].

put_entry(Key, Value, [[Key | _] | Entries]) -> [[Key | Value] | Entries];
put_entry(Key, Value, [[Other | _] = Entry | Entries]) ->
    case less(key_rank(Key), key_rank(Other)) of
        true -> [[Key | Value], Entry | Entries];
        false -> [Entry | put_entry(Key, Value, Entries)]
    end;
put_entry(Key, Value, []) -> [[Key | Value]].

remove_entry(Key, [[Key | _] | Entries]) -> remove_entry(Key, Entries);
remove_entry(Key, [Entry | Entries]) -> [Entry | remove_entry(Key, Entries)];
remove_entry(_, []) -> [].

with_entry(Key, [Value], Entries) -> [[Key | Value] | Entries];
with_entry(_, [], Entries) -> Entries.

slot(Key, Map) when is_map(Map) -> layout:slot(Key, Map);
slot(_, Other) -> error({badmap, Other}).

entries(Map) when is_map(Map) -> layout:entries(Map);
entries(Other) -> error({badmap, Other}).

%% The order in which a function lists a map is not specified, and may depend on more than the keys.
listed(By, Map) -> shuffle(entries(Map), By, Map).

shuffle([], _, _) -> [];
shuffle([Entry | Entries], By, Map) -> insert_at(some_natural(By, Map, Entry), Entry, shuffle(Entries, By, Map)).

insert_at(Place, Entry, [First | Rest]) when Place =/= 0 -> [First | insert_at(Place - 1, Entry, Rest)];
insert_at(_, Entry, Entries) -> [Entry | Entries].

'erlang:map_size'(Map) -> length(entries(Map)).
'erlang:is_map_key'(Key, Map) -> slot(Key, Map) =/= [].
'maps:is_key'(Key, Map) -> slot(Key, Map) =/= [].
'erlang:map_get'(Key, Map) -> 'maps:get'(Key, Map).

'maps:get'(Key, Map) ->
    case slot(Key, Map) of
        [Value] -> Value;
        [] -> error({badkey, Key})
    end.

'maps:find'(Key, Map) ->
    case slot(Key, Map) of
        [Value] -> {ok, Value};
        [] -> error
    end.

'maps:put'(Key, Value, Map) -> Map#{Key => Value}.
'maps:update'(Key, Value, Map) -> Map#{Key := Value}.

'maps:remove'(Key, Map) when is_map(Map) -> layout:with_slot(Key, [], Map);
'maps:remove'(_, Other) -> error({badmap, Other}).

'maps:take'(Key, Map) ->
    case slot(Key, Map) of
        [Value] -> {Value, layout:with_slot(Key, [], Map)};
        [] -> error
    end.

'maps:keys'(Map) -> [Key || [Key | _] <- listed(keys, Map)].
'maps:values'(Map) -> [Value || [_ | Value] <- listed(values, Map)].
'maps:to_list'(Map) -> [{Key, Value} || [Key | Value] <- listed(to_list, Map)].

'maps:from_list'(Pairs) -> put_pairs(Pairs, #{}).

put_pairs([], Map) -> Map;
put_pairs([{Key, Value} | Pairs], Map) -> put_pairs(Pairs, Map#{Key => Value});
put_pairs(_, _) -> error(badarg).

'maps:from_keys'(Keys, Value) -> put_pairs([{Key, Value} || Key <- proper(Keys)], #{}).

'maps:merge'(First, Second) when is_map(First), is_map(Second) -> layout:merge(First, Second);
'maps:merge'(First, Second) when is_map(First) -> error({badmap, Second});
'maps:merge'(First, _) -> error({badmap, First}).

either_slot(First, []) -> First;
either_slot(_, Second) -> Second.

put_entries(Entries, [[Key | Value] | Others]) -> put_entries(put_entry(Key, Value, Entries), Others);
put_entries(Entries, []) -> Entries.

%% An iterator is opaque, so this one can hold all its entries at once.
'erts_internal:map_next'(0, Map, iterator) when is_map(Map) -> chain(listed(iterator, Map));
'erts_internal:map_next'(Path, Map, How) ->
    case fails(Path, Map, How) of
        true -> error(badarg);
        false -> some_term(Path, Map, How)
    end.

chain([]) -> none;
chain([[Key | Value] | Entries]) -> {Key, Value, chain(Entries)}.

-spec some_term(term(), term(), term()) -> term().
some_term(_, _, _) -> erlang:nif_error(stub).

%%% Binaries and text

-spec digits(term(), term()) -> [45..122, ...].
digits(_, _) -> erlang:nif_error(stub).

-spec name(term()) -> [0..16#D7FF | 16#E000..16#10FFFF].
name(_) -> erlang:nif_error(stub).

-spec some_byte(term(), term()) -> byte().
some_byte(_, _) -> erlang:nif_error(stub).

-spec some_atom(term()) -> atom().
some_atom(_) -> erlang:nif_error(stub).

'erlang:bit_size'(Bits) when is_bitstring(Bits) -> 8 * layout:whole_bytes(Bits) + layout:further_bits(Bits);
'erlang:bit_size'(_) -> error(badarg).

'erlang:byte_size'(Binary) when is_binary(Binary) -> layout:whole_bytes(Binary);
'erlang:byte_size'(Bits) when is_bitstring(Bits) -> layout:whole_bytes(Bits) + 1;
'erlang:byte_size'(_) -> error(badarg).

is_code_point(Code) when is_integer(Code) ->
    Code >= 0 andalso Code < 16#110000 andalso (Code < 16#D800 orelse Code > 16#DFFF);
is_code_point(_) -> false.

fits_float(X, Bytes, 0) when is_number(X), Bytes =:= 4 orelse Bytes =:= 8 ->
    is_float(X) orelse is_moderate(X) orelse not fails(segment, X, Bytes);
fits_float(X, Bytes, Bits) -> is_number(X) andalso not fails(X, Bytes, Bits).

'erlang:integer_to_list'(N) when is_integer(N) -> digits(N, 10);
'erlang:integer_to_list'(_) -> error(badarg).

'erlang:integer_to_list'(N, Base) when is_integer(N), is_integer(Base), Base >= 2, Base =< 36 -> digits(N, Base);
'erlang:integer_to_list'(_, _) -> error(badarg).

'erlang:integer_to_binary'(N) -> 'erlang:integer_to_binary'(N, 10).
'erlang:integer_to_binary'(N, Base) -> layout:binary(length('erlang:integer_to_list'(N, Base)), digits, N, Base).

'erlang:atom_to_list'(Atom) when is_atom(Atom) -> name(Atom);
'erlang:atom_to_list'(_) -> error(badarg).

'erlang:atom_to_binary'(Atom) -> 'erlang:atom_to_binary'(Atom, utf8).

'erlang:atom_to_binary'(Atom, Encoding) when is_atom(Atom), Encoding =:= utf8 orelse Encoding =:= unicode ->
    layout:binary(some_natural(name, Atom, utf8), name, Atom, utf8);
'erlang:atom_to_binary'(Atom, latin1) when is_atom(Atom) -> 'erlang:list_to_binary'(name(Atom));
'erlang:atom_to_binary'(_, _) -> error(badarg).

'erlang:list_to_atom'(Name) ->
    case fails(long, Name, []) of
        true -> error(system_limit);
        false -> code_points(Name), some_atom(Name)
    end.

code_points([]) -> ok;
code_points([Code | Codes]) ->
    case is_code_point(Code) of
        true -> code_points(Codes);
        false -> error(badarg)
    end;
code_points(_) -> error(badarg).

'erlang:binary_to_list'(Binary) when is_binary(Binary) -> bytes(layout:whole_bytes(Binary), Binary);
'erlang:binary_to_list'(_) -> error(badarg).

bytes(0, _) -> [];
bytes(Count, Binary) -> [some_byte(Binary, Count) | bytes(Count - 1, Binary)].

'erlang:iolist_size'(Binary) when is_binary(Binary) -> layout:whole_bytes(Binary);
'erlang:iolist_size'([]) -> 0;
'erlang:iolist_size'([Byte | Rest]) when is_integer(Byte), Byte >= 0, Byte =< 255 -> 1 + 'erlang:iolist_size'(Rest);
'erlang:iolist_size'([Head | Rest]) -> 'erlang:iolist_size'(Head) + 'erlang:iolist_size'(Rest);
'erlang:iolist_size'(_) -> error(badarg).

'erlang:iolist_to_binary'(Binary) when is_binary(Binary) -> Binary;
'erlang:iolist_to_binary'(List) -> 'erlang:list_to_binary'(List).

'erlang:list_to_binary'(List) when is_list(List) -> layout:binary('erlang:iolist_size'(List), list, List, []);
'erlang:list_to_binary'(_) -> error(badarg).

'erlang:binary_part'(Binary, Start, Length)
  when is_binary(Binary), is_integer(Start), is_integer(Length), Start >= 0, Start + Length >= 0 ->
    Size = layout:whole_bytes(Binary),
    case Start =< Size andalso Start + Length =< Size of
        true -> layout:binary(abs(Length), Binary, Start, Length);
        false -> error(badarg)
    end;
'erlang:binary_part'(_, _, _) -> error(badarg).

'binary:part'(Binary, Start, Length) -> binary_part(Binary, Start, Length).

'binary:at'(Binary, Place) when is_binary(Binary), is_integer(Place), Place >= 0, Place < byte_size(Binary) ->
    some_byte(Binary, byte_size(Binary) - Place);
'binary:at'(_, _) -> error(badarg).

'binary:first'(Binary) -> 'binary:at'(Binary, 0).
'binary:last'(Binary) -> 'binary:at'(Binary, byte_size(Binary) - 1).
