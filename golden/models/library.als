-- A library lends books to its members. Borrowing a volume of a series needs the earlier volumes too.
-- Both assertions say that an operation keeps the invariant, for libraries of any size.

sig Member {}
sig Book { follows: set Book }
sig Library {
  members: set Member,
  loans: Member -> Book
}

pred sound [l: Library] {
  l.loans.Book in l.members
  all m: Member | m.(l.loans).^follows in m.(l.loans)
}

pred admit [l, l2: Library, m: Member] {
  l2.members = l.members + m
  l2.loans = l.loans
}

pred lend [l, l2: Library, m: Member, b: Book] {
  m in l.members
  l2.members = l.members
  l2.loans = l.loans + m -> b.*follows
}

assert AdmitIsSound { all l, l2: Library, m: Member | sound[l] and admit[l, l2, m] implies sound[l2] }
assert LendIsSound { all l, l2: Library, m: Member, b: Book | sound[l] and lend[l, l2, m, b] implies sound[l2] }

check AdmitIsSound
check LendIsSound
