%% Has OTP read a module, and gives its Core Erlang and its types as plain tuples.
-module(relational_reader).
-export([describe/1, core/1]).

describe(Source) ->
    try
        Forms = forms(Source),
        Core = compiled(Source, Forms),
        Module = cerl:concrete(cerl:module_name(Core)),
        Functions = [{cerl:fname_id(Name), cerl:fname_arity(Name), line(Fun),
                      erlang:is_builtin(Module, cerl:fname_id(Name), cerl:fname_arity(Name)), plain(Fun)}
                     || {Name, Fun} <- cerl:module_defs(Core)],
        {module, Module, Functions, declarations(Forms, <<>>)}
    catch throw:{problems, _} = Problems -> Problems
    end.

core(Source) ->
    case ets:lookup(relational_cores, Source) of
        [{_, Core}] -> Core;
        [] -> compiled(Source, forms(Source))
    end.

compiled(Source, Forms) ->
    Options = [to_core, binary, return_errors, export_all, no_alias, nowarn_export_all],
    Core = result(compile:noenv_forms(lists:flatmap(fun kept/1, Forms), Options)),
    ets:insert(relational_cores, {Source, Core}),
    Core.

%% The transforms have run by now, and inlining would remove functions that have specs. Types are not needed again,
%% and some of OTP's own modules declare types that other modules may not.
kept({attribute, Anno, compile, Options}) ->
    [{attribute, Anno, compile, Option} || Option <- lists:flatten([Options]), is_about_imports(Option)];
kept({attribute, Anno, record, {Name, Fields}}) -> [{attribute, Anno, record, {Name, [untyped(F) || F <- Fields]}}];
kept({attribute, _, Kind, _} = Form) -> [Form || lists:member(Kind, [file, module, export, import])];
kept({property, _, _, _}) -> [];
kept(Form) -> [Form].

untyped({typed_record_field, Field, _}) -> Field;
untyped(Field) -> Field.

is_about_imports({no_auto_import, _}) -> true;
is_about_imports(Option) -> Option =:= no_auto_import.

forms({source, Path, Includes, Defines, Configs}) ->
    Given = [{i, text(Folder)} || Folder <- Includes] ++ [define(Define) || Define <- Defines],
    Options = lists:foldl(fun add_option/2, Given, lists:flatmap(fun rebar_options/1, Configs)),
    Forms = result(compile:noenv_file(text(Path), [to_pp, binary, return_errors | Options])),
    relational_properties:expand(Forms);
forms({text, Text}) ->
    {ok, Tokens, _} = erl_scan:string(text(Text)),
    parse(Tokens);
forms({beam, Path}) ->
    case beam_lib:chunks(text(Path), [debug_info]) of
        {ok, {Module, [{debug_info, {debug_info_v1, Backend, Data}}]}} ->
            relational_properties:expand(stored(Path, Backend, Module, Data));
        {ok, _} -> problem(Path, no_debug_info);
        {error, _, {missing_chunk, _, _}} -> problem(Path, no_debug_info);
        {error, _, _} -> problem(Path, unreadable_beam)
    end.

%% A file names the module that decodes it, and must not be able to name just any.
stored(Path, Backend, Module, Data) when Backend =:= erl_abstract_code; Backend =:= elixir_erl ->
    try Backend:debug_info(erlang_v1, Module, Data, []) of
        {ok, Forms} -> Forms;
        {error, missing} -> problem(Path, no_debug_info);
        {error, _} -> problem(Path, unreadable_beam)
    catch error:undef -> problem(Path, no_elixir)
    end;
stored(Path, _, _, _) -> problem(Path, unreadable_beam).

%% A rebar.config is data. Only the options that change what a source means are taken from it.
rebar_options(Config) ->
    case file:consult(text(Config)) of
        {ok, Terms} ->
            Folder = filename:dirname(text(Config)),
            lists:flatmap(fun(Option) -> rebar_option(Option, Folder) end, proplists:get_value(erl_opts, Terms, []));
        {error, Reason} -> problem(Config, bytes(file:format_error(Reason)))
    end.

rebar_option({i, Include}, Folder) -> [{i, filename:absname(Include, Folder)}];
rebar_option(Option, _) when element(1, Option) =:= d; element(1, Option) =:= parse_transform;
                             element(1, Option) =:= feature -> [Option];
rebar_option(Option, _) when element(1, Option) =:= platform_define ->
    [_, Pattern | Define] = tuple_to_list(Option),
    Platform = lists:concat([erlang:system_info(otp_release), "-", erlang:system_info(system_architecture), "-",
                             8 * erlang:system_info(wordsize)]),
    [list_to_tuple([d | Define]) || re:run(Platform, Pattern) =/= nomatch];
rebar_option(_, _) -> [].

%% A macro may be defined only once, and the command line comes first.
add_option(Option, Options) ->
    Defined = [element(2, Other) || Other <- Options, element(1, Other) =:= d],
    Options ++ [Option || element(1, Option) =/= d orelse not lists:member(element(2, Option), Defined)].

parse([]) -> [];
parse(Tokens) ->
    {Before, [Dot | After]} = lists:splitwith(fun(Token) -> element(1, Token) =/= dot end, Tokens),
    {ok, Form} = erl_parse:parse_form(Before ++ [Dot]),
    [Form | parse(After)].

define({Name}) -> {d, Name};
define({Name, Text}) ->
    try
        {ok, Tokens, End} = erl_scan:string(text(Text)),
        {ok, Value} = erl_parse:parse_term(Tokens ++ [{dot, End}]),
        {d, Name, Value}
    catch error:_ -> problem(<<>>, bytes(["the value of -D ", atom_to_list(Name), " is not an Erlang term"]))
    end.

result({ok, _, Result}) -> Result;
result({error, Files, _}) ->
    throw({problems, [{bytes(File), place(Place), bytes(Module:format_error(Error))}
                      || {File, Errors} <- Files, {Place, Module, Error} <- Errors]}).

problem(Path, What) -> throw({problems, [{Path, {0, 0}, What}]}).

place({Line, Column}) -> {Line, Column};
place(Line) when is_integer(Line) -> {Line, 0};
place(_) -> {0, 0}.

text(Bytes) -> unicode:characters_to_list(Bytes).
bytes(Text) -> unicode:characters_to_binary(Text).

declarations([], _) -> [];
declarations([{attribute, _, file, {File, _}} | Forms], _) -> [{file, bytes(File)} | declarations(Forms, bytes(File))];
declarations([{attribute, Anno, spec, {Name, Clauses}} | Forms], File) ->
    [{spec, Name, Clauses, File, place(erl_anno:location(Anno))} | declarations(Forms, File)];
declarations([{attribute, _, record, {Name, Fields}} | Forms], File) ->
    [{record, Name, [field(Field) || Field <- Fields]} | declarations(Forms, File)];
declarations([{attribute, _, Kind, Value} | Forms], File)
  when Kind =:= type; Kind =:= opaque; Kind =:= nominal; Kind =:= export; Kind =:= on_load; Kind =:= relational;
       Kind =:= compile ->
    [{Kind, Value} | declarations(Forms, File)];
declarations([{property, _, _, _} = Property | Forms], File) -> [Property | declarations(Forms, File)];
declarations([_ | Forms], File) -> declarations(Forms, File).

field({typed_record_field, Field, Type}) -> {element(3, element(3, Field)), Type};
field(Field) -> {element(3, element(3, Field)), {type, 0, any, []}}.

line(Node) ->
    case [Line || {Line, _} <- [place(Anno) || Anno <- cerl:get_ann(Node)], is_integer(Line), Line > 0] of
        [Line | _] -> Line;
        [] -> 0
    end.

plain(Nodes) when is_list(Nodes) -> [plain(Node) || Node <- Nodes];
plain(Node) -> plain(cerl:type(Node), Node).

plain(var, Node) ->
    case cerl:var_name(Node) of
        {Name, Arity} -> {function, Name, Arity};
        Name -> {var, Name}
    end;
plain(literal, Node) -> literal(cerl:concrete(Node));
plain(cons, Node) -> {cons, plain(cerl:cons_hd(Node)), plain(cerl:cons_tl(Node))};
plain(tuple, Node) -> {tuple, plain(cerl:tuple_es(Node))};
plain(values, Node) -> {values, plain(cerl:values_es(Node))};
plain(alias, Node) -> {alias, plain(cerl:alias_var(Node)), plain(cerl:alias_pat(Node))};
plain(map, Node) ->
    {map, plain(cerl:map_arg(Node)),
     [{cerl:concrete(cerl:map_pair_op(Pair)), plain(cerl:map_pair_key(Pair)), plain(cerl:map_pair_val(Pair))}
      || Pair <- cerl:map_es(Node)]};
plain(binary, Node) ->
    {binary, [{plain(cerl:bitstr_val(Part)), plain(cerl:bitstr_size(Part)), cerl:concrete(cerl:bitstr_unit(Part)),
               cerl:concrete(cerl:bitstr_type(Part)), cerl:concrete(cerl:bitstr_flags(Part))}
              || Part <- cerl:binary_segments(Node)]};
plain('fun', Node) -> {'fun', plain(cerl:fun_vars(Node)), plain(cerl:fun_body(Node))};
plain(seq, Node) -> {'let', [], plain(cerl:seq_arg(Node)), plain(cerl:seq_body(Node))};
plain('let', Node) -> {'let', plain(cerl:let_vars(Node)), plain(cerl:let_arg(Node)), plain(cerl:let_body(Node))};
plain(letrec, Node) ->
    {letrec, [{plain(Name), plain(Fun)} || {Name, Fun} <- cerl:letrec_defs(Node)], plain(cerl:letrec_body(Node))};
plain('case', Node) ->
    {'case', plain(cerl:case_arg(Node)),
     [{plain(cerl:clause_pats(Clause)), plain(cerl:clause_guard(Clause)), plain(cerl:clause_body(Clause))}
      || Clause <- cerl:case_clauses(Node)]};
plain(apply, Node) -> {apply, plain(cerl:apply_op(Node)), plain(cerl:apply_args(Node))};
plain(call, Node) ->
    {call, line(Node), plain(cerl:call_module(Node)), plain(cerl:call_name(Node)), plain(cerl:call_args(Node))};
plain(primop, Node) -> {primop, line(Node), cerl:concrete(cerl:primop_name(Node)), plain(cerl:primop_args(Node))};
plain('try', Node) ->
    {'try', plain(cerl:try_arg(Node)), plain(cerl:try_vars(Node)), plain(cerl:try_body(Node)),
     plain(cerl:try_evars(Node)), plain(cerl:try_handler(Node))};
plain('catch', Node) -> {'catch', plain(cerl:catch_body(Node))};
plain(Kind, Node) -> {unknown, line(Node), Kind}.

%% A fun in a constant is a call that the tool must see.
literal(Value) ->
    case relational_runner:holds_fun(Value) of
        false -> {literal, Value};
        true -> plain(relational_runner:spelled(Value))
    end.
