%% Two of these specs are false. `relational erlang check` finds them, and proves the others.
-module(basket).
-export([total/1, pay/2, discount/2, average/1, counts/1, names/1]).

-record(line, {item :: atom(), price :: non_neg_integer()}).

-spec total([#line{}]) -> non_neg_integer().
total(Lines) -> lists:sum([Line#line.price || Line <- Lines]).

-spec pay([#line{}], non_neg_integer()) -> {change, non_neg_integer()} | {short, pos_integer()}.
pay(Lines, Cash) ->
    case total(Lines) of
        Due when Due > Cash -> {short, Due - Cash};
        Due -> {change, Cash - Due}
    end.

-spec discount(#line{}, pos_integer()) -> #line{}.
discount(Line, Amount) -> Line#line{price = Line#line.price - Amount}.

-spec average([#line{}]) -> non_neg_integer().
average(Lines) -> total(Lines) div length(Lines).

-spec counts([#line{}]) -> #{atom() => pos_integer()}.
counts(Lines) ->
    lists:foldl(fun(#line{item = Item}, Counts) -> Counts#{Item => maps:get(Item, Counts, 0) + 1} end, #{}, Lines).

names(Lines) -> [atom_to_list(Line#line.item) || Line <- Lines].
