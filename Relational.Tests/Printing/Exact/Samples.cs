namespace Relational.Tests.Printing.Exact;

/// <summary>Programs that reach every form of printed type.</summary>
internal static class Samples
{
    public const string Library = """
        type Nat = 0 | <succ> Nat
        type Bool = <true> @ | <false> @
        let id = $ x => x
        let pred = $ <succ> n => n
        let leq = loop($ self => $ 0, _ => <true> @ $ <succ> _, 0 => <false> @ $ <succ> x, <succ> y => self(x, y))
        let add = loop($ self => $ 0, m => m $ <succ> n, m => <succ> self(n, m))
        let map = $ f => loop($ self => $ [] => [] $ <cons>(x, xs) => <cons>(f(x), self(xs)))
        let repeat = $ x => loop($ self => $ 0 => [] $ <succ> n => <cons>(x, self(n)))
        let spin = loop($ self => $ x => self(x))
        let some : Nat -> Nat = id

        """;

    public const string Everyday = """
        let abs = $ n => if n < 0 then -n else n
        let clamp = $ low, _, n if n < low => low $ _, high, n if n > high => high $ _, _, n => n
        let rec length = $ [] => 0 $ _ :: xs => 1 + length(xs)
        let rec take = $ n, x :: xs if n > 0 => x :: take(n - 1, xs) $ _ => []
        let rec gcd = $ a, 0 => a $ a, b => gcd(b, a % b)
        let rec even = $ 0 => true $ n if n > 0 => odd(n - 1) and odd = $ 0 => false $ n if n > 0 => even(n - 1)
        let rec dedupe = $ x :: (y :: _ as rest) => (if x == y then dedupe(rest) else x :: dedupe(rest))
            $ [] | [_] as short => short
        let table = $ 1000000000000 => "a" $ 1000000000001 => "b" $ -5 => "c" $ <succ> k => k
        let verb = $ "get" | "put" as v => v ++ "!" $ _ => unreachable(@)
        let upTo = $ k => loop($ self => $ i => if i < k then i :: self(i + 1) else [])
        let useUpTo = $ j => upTo(j + 1)(0), upTo(3)
        let next = $ k => loop($ self => $ [] => [] $ x :: xs => (k == x + 1) :: self(xs))
        let inside = $ k => loop($ self => $ [] => 0 $ x :: xs if k == x + 1 => x $ _ :: xs => self(xs))
        let five = inside(5), inside(abs)
        let set = $ r => {r with a = 1, b = 2}
        let bump = $ {seen = n} as r => {r with seen = n + 1}.seen, {r with other = abs}
        let same = $ r, s => {r with a = 0} == s
        let check = $ x => let _ = assert(x > 0) in if x > 9 then fail("big") else x
        let rec careful = $ [] => fail("empty") $ [x] => x $ _ :: xs => careful(xs)
        let parity = $ x => x % 2 |> ($ 0 => <even> @ $ _ => <odd> @)
        let less = $ x, y => (x < y, x >= y)
        let early = $ f, a, b => let q = a / b in f(a) + q
        let days = $ 2 => 28 $ m if m == 4 || m == 6 || m == 9 || m == 11 => 30 $ m if 1 <= m && m <= 12 => 31
        let constants = 1000000000000000000000000, -3, "hé", {a = 1, b = abs}, assert
        """;

    public const string Awkward = Library + """
        let rose = loop($ self => $ <node>(x, kids) => <node>(<succ> x, map(self)(kids)))
        let clamp = loop($ self => $ [] => [] $ <cons>(x, xs) => <cons>((if leq(x, 3) then x else 3), self(xs)))
        let nested = loop($ outer => $ 0 => 0 $ <succ> n => loop($ go => $ 0 => outer(n) $ <succ> k => <succ> go(k))(n))
        let helper = loop($ self => $ 0 => 0 $ <succ> n => let h = $ k => <succ> self(k) in (h(n), h(0)))
        let turns = $ f => loop($ self => {a = $ 0 => f(0) $ <succ> n => self.b(n), b = $ n => self.a(n)})
        let curried = loop($ self => $ n => $ m => n |> ($ 0 => m $ <succ> k => <succ> self(k)(m)))
        let ones = loop($ self => $ @ => (1, self))
        let thunked = loop($ self => let k = id(1) in $ 0 => k $ <succ> n => self(n))
        let lazy = loop($ self => {head = 0, tail = $ @ => self})
        let peel = $ t => loop($ self => $ 0 => t $ <succ> n => pred(self(n)))
        let local = $ t, n => loop($ self => $ 0 => [] $ <succ> k => <cons>(t, self(k)))(n)
        let three = some(3)
        let useThree = $ 0 => three $ _ => some(three)
        let twos = repeat(2)
        let mapId = map(id)
        let chosen = ($ b => $ x => if b then x else 0)(<true> @)
        let checked = $ b => let t : Bool = b in (t, t)
        let withEmpty = $ x => ({}, x)
        let overlap = $ 0, _ => <a> @ $ _, 0 => <b> @ $ 1, 1 => <c> @ $ x, y => (y, x)
        let acrossValues = $ f, x => (f(x), x) |> ($ <true> @, 0 => 0 $ _, _ => 1)
        let onResult = $ a, b => add(a, b) |> ($ <succ> _ => 0 $ {k = z} => z $ other => other)
        let recordOrPair = $ r => let _ = r.left in r |> ($ a, b => b $ _ => r)
        let innerRecords = $ <a> {x = {y = 0}} => 0 $ <a> r => r.x $ _ => 1
        let doubling = $ a => let b = (a, a, a, a) in let c = (b, b, b, b) in let d = (c, c, c) in (d, d)
        let shift = $ k, xs => map($ n => add(k, n))(xs)
        let sameTwice = $ x => (x, x) |> ($ {left = 0}, (_, 1) => 0 $ _ => 1)
        let withStuck = $ 0 => 0 $ _ => ($ x => @(x))
        let parts = (id, id, some, some, 3)
        """;
}
