"""Labels stay with short elements whose siblings are numbered anew."""
from session import Session


class Labels(Session):
    def revised(self, before, after):
        """The labels of the elements of `after`, once it has replaced `before`."""
        self.call("index", "ix", "-", "--name", name := self.id() + str(hash((*before, *after))),
                  given=f"<r>{''.join(before)}</r>")
        self.call("index", "ix", "-", "--name", name, given=f"<r>{''.join(after)}</r>")
        return [row["label"] for row in self.rows("query", "ix", "/r/*") if row["doc"] == name]

    def check_insertion(self, form, old, new):
        def numbered(items):
            return [form.format(n, item) for n, item in enumerate(items, 1)]

        with self.subTest(form=form, first=old[0]):
            labels = self.revised(numbered(old), numbered(new + old))
            self.assertEqual(labels[len(new):], [f"/{n + 1}" for n in range(len(old))])

    def test_numbers_in_attributes_and_in_children(self):
        for form in ("<a n='{}'>{}</a>", "<s><num>{}</num><h>{}</h></s>", "<p>{}. {}</p>",
                     "<a n='{}' name='{}'/>", "<a id='a{}'>{}</a>"):
            self.check_insertion(form, ["Ann Lee", "Bob Kim"], ["Cy Young"])
            self.check_insertion(form, ["Fares", "Storms", "Tolls", "Storms", "Dogs"], ["Terms"])
            self.check_insertion(form, [f"Name {n}" for n in range(200)], [f"New {n}" for n in range(5)])
        self.check_insertion("<a n='{}'>{}</a>", ["Ann Lee"], ["Cy Young"])

    def test_in_doubt_no_label_is_kept(self):
        labels = self.revised(["<a n='1'>Ann</a>", "<a n='2'>Bob</a>"],
                              ["<a n='1'>Cy</a>", "<a n='2'>Ann</a>"])
        self.assertEqual({"/1", "/2"} & set(labels), set())

    def test_values_that_change_places_do_not_take_labels_along(self):
        form = "<set name='{}'>{}</set>"
        self.assertEqual(self.revised([form.format("a", "on"), form.format("b", "off")],
                                      [form.format("a", "off"), form.format("b", "on")]), ["/1", "/2"])

    def test_attributes_that_tell_only_together(self):
        def points(first, time):
            return [f"<p x='{n // 10}' y='{n % 10}' t='{time(n)}'/>" for n in range(first, 100)]

        before, labels = points(20, lambda n: n), [f"/{n}" for n in range(1, 81)]
        for time in (lambda n: 1000, lambda n: n + 1000, lambda n: n * 37 % 101):
            self.assertEqual(self.revised(before, points(0, time))[20:], labels)
        # Here x and t fit nearly as well as x and y. A label may be lost, but not go to another point.
        for label, own in zip(self.revised(before, points(0, lambda n: n + 1)), [None] * 20 + labels):
            self.assertTrue(label == own or label not in labels, label)
