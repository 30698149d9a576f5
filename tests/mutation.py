"""Small random damage to a text, for the tests that fuzz a reader."""

ODD_CELLS = (
    *("", " ", "0", "-0", "-1", "1", "2", "0.5", "0,5", "1,500", "1.500", "100", "400", "1e7", "1e9", "1e-6", "1e-320"),
    *("1e999", "nan", "inf", "-inf", "50%", "85 °C", "yes", "Tmax", "Total", "#N/A", "=A1", "²", "٣", "*", "[", '"'),
)


def damaged_table(text, chance):
    """A CSV text whose cells hold no commas, with a few cells, rows or columns changed."""
    rows = [line.split(",") for line in text.splitlines()]
    for _ in range(chance.choice((1, 1, 2, 4))):
        row, other = chance.choice(rows[1:] or rows), chance.choice(rows)
        place, kind = chance.randrange(len(row)), chance.random()
        if kind < 0.7:
            cell = chance.choice(ODD_CELLS)
            row[place] = '"' + cell.replace('"', '""') + '"'
        elif kind < 0.85:
            row[place] = chance.choice(other)
        elif kind < 0.9:
            rows.append(list(other))
        elif kind < 0.95 and len(row) > 1:
            del row[place]
        elif all(len(each) > 1 for each in rows):
            rows = [each[:place] + each[place + 1 :] for each in rows]
    return "".join(",".join(row) + "\n" for row in rows)
