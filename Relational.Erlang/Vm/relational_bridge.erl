%% Answers the tool's requests, each in a process of its own. Nothing here may use a macro or a record, since the
%% line that starts the VM compiles these modules without the preprocessor.
-module(relational_bridge).
-export([serve/2]).

serve(In, Out) ->
    ets:new(relational_cores, [named_table, public]),
    logger:set_primary_config(level, none),
    loop(In, Out).

loop(In, Out) ->
    receive
        {In, {data, Bytes}} ->
            {Number, Request} = binary_to_term(Bytes),
            Server = self(),
            spawn(fun() -> work(Server, Number, Request) end),
            loop(In, Out);
        {reply, Number, Bytes} ->
            %% A parse transform may print, so the mark tells a reply from other output.
            port_command(Out, [<<0, "relational", 0, Number:32, (byte_size(Bytes)):32>>, Bytes]),
            loop(In, Out);
        {In, eof} ->
            halt(0)
    end.

work(Server, Number, Request) ->
    group_leader(whereis(standard_error), self()),
    Reply = try {ok, answer(Request)}
            catch Class:Reason:Stack ->
                {failed, unicode:characters_to_binary(io_lib:format("~tP", [{Class, Reason, Stack}, 20]))}
            end,
    Server ! {reply, Number, term_to_binary(Reply, [{minor_version, 2}])}.

answer({search, Folders}) -> code:add_pathsz([text(Folder) || Folder <- Folders]);
answer({locate, Module}) -> locate(Module);
answer({in_otp, Module}) -> is_within(locate(Module), code:root_dir());
answer({read, Source}) -> relational_reader:describe(Source);
answer({link, Copies, Direct}) -> relational_runner:link(Copies, Direct);
answer({run, Limits, Calls}) -> relational_runner:run(Limits, Calls).

text(Bytes) -> unicode:characters_to_list(Bytes).

locate(Module) ->
    Name = atom_to_list(Module) ++ ".beam",
    case code:where_is_file(Name) of
        non_existing -> existing(filename:join([code:lib_dir(erts), "ebin", Name]));
        Path -> existing(Path)
    end.

is_within(none, _) -> false;
is_within(Path, Folder) -> lists:prefix(filename:split(Folder), filename:split(text(Path))).

existing(Path) ->
    case filelib:is_regular(Path) of
        true -> unicode:characters_to_binary(filename:absname(Path));
        false -> none
    end.
