"""The operations on ideals: worked values, edges and refusals."""

import test_cli


class Operations(test_cli.Command):
    def write(self, ring="x,y\n13", **systems):
        for name, polynomials in systems.items():
            (self.folder / name).write_text(f"{ring}\n{polynomials}\n")

    def basis_of(self, line, given=""):
        return self.json_of(line, given)["basis"]

    def test_files_in_different_rings_are_named(self):
        self.write(a="x", b="y")
        for ring, cause in [
            ("y,x\n13", "variable 1 is x and y"),
            ("x,y,z\n13", "one lacks z"),
            ("x,y\n169", "13 and 169 elements"),
            ("x,y\n0", "the rationals"),
        ]:
            self.write(ring, other="x")
            for command in ("intersect", "quotient", "saturate"):
                self.run_command(f"{command} a b other", status=2)
                self.assertRegex(self.messages, f"a and other: .*{cause}")
        self.assertEqual(self.basis_of("intersect b other --field 13"), ["x*y"])

    def test_refusals(self):
        self.write(a="x^2-y", tall="x^536870912-1", steep="x^2147483648*y-1", left="x,y")
        for line, given, status, message in [
            ("eliminate a", "", 2, "needs the variables"),
            ("eliminate a --vars x,w", "", 2, "cannot eliminate 'w'"),
            ("eliminate a --vars x --order elim:2", "", 2, "elim:"),
            ("eliminate a --vars x,y --format singular", "", 2, "no variable is left"),
            ("member a", "", 2, "needs --poly"),
            ("quotient a tall", "", 3, "limit of 2^29"),
            ("intersect a steep", "", 3, "limit of 2^31"),
            ("intersect left left --limit 1", "", 3, "limit of 1"),
            ("implicitize -", "x = 1/(t-t)", 2, "1:7: division by zero"),
            ("implicitize - --field 13", "x = t/(13*t)", 2, "0 modulo 13"),
            ("implicitize -", "t^2 = 1", 2, "a coordinate alone on its left"),
        ]:
            self.run_command(line, given, status)
            self.assertIn(message, self.messages)

    def test_the_highest_degrees_that_are_allowed(self):
        self.write(a="y+1", tall="x^536870911-1", steep="x^2147483648-1")
        self.assertEqual(self.basis_of("quotient a tall"), ["y+1"])
        self.assertEqual(self.basis_of("intersect steep steep"), ["x^2147483648-1"])

    def test_eliminating_every_variable_tells_whether_the_ideal_is_whole(self):
        self.write(proper="x*y-1", whole="x*y-1,x")
        self.assertEqual(self.basis_of("eliminate proper --vars x --vars y"), [])
        self.assertEqual(self.basis_of("eliminate whole --vars x,y"), ["1"])

    def test_maps(self):
        for text, basis in [
            ("x = u^2/v\ny = v^2/u\nz = u", ["x^2*y-z^3"]),  # no component over u = v = 0
            ("x = 1/(1+1/t)\ny = t", ["x*y+x-y"]),
            ("x = 1\ny = 2", ["y-2", "x-1"]),
            ("x = s\ny = s*t", []),
            ("t\n5\nx = t^2\nt^5 = t", ["x^3-x"]),
        ]:
            self.assertEqual(self.basis_of("implicitize -", text), basis)

    def test_many_points_meet_on_any_number_of_threads(self):
        points = {f"p{x}_{y}": f"x-{x},y-{y}" for x in range(7) for y in range(7)}
        self.write("x,y\n7", **points)
        for threads in (1, 4):
            basis = self.basis_of(f"intersect {' '.join(points)} -t {threads}")
            self.assertEqual(basis, ["y^7-y", "x^7-x"])

    def test_an_order_may_go_by_its_other_name(self):
        system = "x,y,z\n101\nx*z-y^2,x^2-y*z"
        bases = [
            self.basis_of(f"gb - --order {order}", system)
            for order in ("grevlex", "degrevlex", "deglex", "grlex")
        ]
        self.assertEqual(bases[::2], bases[1::2])
        self.assertNotEqual(bases[0], bases[2])

    def test_each_method_of_elimination_agrees_with_the_block_order(self):
        katsura = self.run_command("generate katsura 7 32003")
        names = katsura.split("\n", 1)[0].split(",")
        curve = "t,x,y\n32003\nx-(t+2)^13-t^5,y-(t-3)^12"
        for system, removed in [
            (katsura, names[:6]),
            (katsura, names[:5]),
            (katsura, names[:1]),
            (curve, ["t"]),
            ("x,a,b,c,d,e,f\n101\nx^6+a*x^5+b*x^4+c*x^3+d*x^2+e*x+f,x^3+a*x^2+2*b*x+c", ["x"]),
            ("s,t,x,y,z\n4\nx*s-(s+t+a)^3*t,y*t-(s+1)^3-t,z*(s+t)-s^3*t-a", ["s", "t"]),
        ]:
            whole = self.basis_of(f"gb - --order elim:{len(removed)}", system)
            free = [f for f in whole if not any(x in f for x in removed)]
            self.assertTrue(free)
            self.assertEqual(self.basis_of(f"eliminate - --vars {','.join(removed)}", system), free)

    def test_a_lex_basis_whose_tails_outgrow_the_homogeneous_basis(self):
        system = "v,w,x,y,z\n32003\nv^2*z+2*v*x*z+3*v^3+4*x*y*z+5*x*y*z^2,"
        system += "6*v*x^2+7*x*y+8*v^2*x*y+9*y+10*v"
        self.run_command("gb - --order lex --verify --stats", system)
        self.assertGreater(self.messages.count("\nreduce "), 1)
