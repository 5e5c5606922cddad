import pytest

import subcad

PROBLEM = "(declare-const x Real) (assert (< (* x x) 0)) (check-sat)"
PROOF = """(poly p1 (1 v0)) (poly p2 (1 v0^2)) (atom f1 < p2)
(sum c1 (-f1) (1 p1^2) (-1 p2)) (qed c1)"""
CERTIFICATE = f"(subcad-certificate 1) (claim unsat) {PROBLEM} {PROOF}"


def test_text_and_files_give_the_claim(tmp_path):
    (tmp_path / "proof").write_text(CERTIFICATE)
    (tmp_path / "problem").write_text(PROBLEM)
    claim = subcad.Claim("unsat", PROBLEM + "\n")
    assert subcad.check_certificate(CERTIFICATE) == claim
    assert subcad.check_certificate(CERTIFICATE, PROBLEM) == claim
    assert subcad.check_certificate(tmp_path / "proof", tmp_path / "problem") == claim


def test_an_answer_is_an_equivalence():
    script = "(declare-const x Real) (define-const answer Bool true) (assert (< (* x x) 0)) (check-sat)"
    certificate = CERTIFICATE.replace(PROBLEM, script)
    assert subcad.check_certificate(certificate, PROBLEM.replace("<", ">=")).verdict == "equivalent"


def test_each_refusal_raises_and_names_its_cause(tmp_path):
    with pytest.raises(subcad.CertificateError, match=r"line 2, \(sum c1 .*zero polynomial"):
        subcad.check_certificate(CERTIFICATE.replace("(-1 p2)", "(-2 p2)"))
    with pytest.raises(subcad.CertificateError, match="same formula"):
        subcad.check_certificate(CERTIFICATE, "")
    with pytest.raises(subcad.InputError, match="cannot read"):
        subcad.check_certificate(tmp_path / "missing")
    with pytest.raises(subcad.InputError, match="the sort Int") as raised:
        subcad.check_certificate(CERTIFICATE, PROBLEM.replace("Real", "Int"))
    assert raised.value.kind == "unsupported"
