namespace Relational.Erlang;

/// <summary>Which of the VM's own functions have no effect. Any that is not listed is taken to have one.</summary>
internal static class Natives
{
    private static readonly HashSet<string> PureModules =
    [
        "lists",
        "maps",
        "math",
        "binary",
        "unicode",
        "string",
        "re",
    ];

    private static readonly HashSet<string> PureInErlang =
    [
        .. """
            + - * / div rem band bor bxor bnot bsl bsr == /= =:= =/= < > =< >= and or xor not ++ -- abs adler32
            adler32_combine append append_element atom_to_binary atom_to_list binary_part binary_to_atom binary_to_float
            binary_to_integer binary_to_list bit_size bitstring_to_list byte_size ceil crc32 crc32_combine decode_packet
            delete_element element error external_size float float_to_binary float_to_list floor hd insert_element
            integer_to_binary integer_to_list iolist_size iolist_to_binary iolist_to_iovec is_atom is_binary
            is_bitstring
            is_boolean is_float is_function is_integer is_list is_map is_map_key is_number is_pid is_port is_record
            is_reference is_tuple length list_to_atom list_to_binary list_to_bitstring list_to_float list_to_integer
            list_to_tuple make_tuple map_get map_size max md5 md5_final md5_init md5_update min phash phash2
            posixtime_to_universaltime raise round setelement size split_binary subtract term_to_binary throw tl trunc
            tuple_size tuple_to_list universaltime_to_posixtime
            """.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries),
    ];

    public static bool IsPure(FunctionId function) =>
        function switch
        {
            ("erlang", "exit", 1) or ("erlang", "apply", 2) => true,
            ("erlang", var name, _) => PureInErlang.Contains(name),
            ("erts_internal", "map_next" or "cmp_term" or "binary_to_integer" or "list_to_integer", _) => true,
            _ => PureModules.Contains(function.Module),
        };

    /// <summary>It is pure, and returns on all the arguments of its spec. Most pure ones do not.</summary>
    public static bool IsTotal(FunctionId function) =>
        function
            is
                ("erlang", "phash2" or "term_to_binary" or "external_size" or "md5" or "crc32" or "adler32", 1)
                or
                ("erlang", "float_to_list" or "float_to_binary" or "bitstring_to_list" or "list_to_bitstring", 1)
                or
                ("erlang", "phash2" or "phash", 2)
                or
                (
                    "binary",
                    "copy"
                        or "referenced_byte_size"
                        or "list_to_bin"
                        or "decode_unsigned"
                        or "encode_unsigned",
                    1
                )
                or
                ("erts_internal", "cmp_term", 2);

    public static bool IsReceiving(CoreErlang node) =>
        node is CoreErlang.Primop primop
        && (primop.Name.StartsWith("recv_", StringComparison.Ordinal) || primop.Name == "remove_message");
}
