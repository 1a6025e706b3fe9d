import gzip
import pickle
from concurrent.futures import ThreadPoolExecutor

import raycoord_exact as rx


def test_a_result_shows_numbers_past_the_digit_limit():
    result = rx.solve(rx.Problem([1], lower=f"1/{'3' * 5000}"))
    assert "objective=~3e-5000" in repr(result)


def test_names_stay_text_in_a_notebook():
    result = rx.solve(rx.Problem([1], variable_names=["<b>"]))
    assert "&lt;b&gt;" in result._repr_html_()


def test_a_certificate_survives_pickling_and_compression(tmp_path):
    problem = rx.Problem([1, 1], [[2, 4]], row_lower=3, integer=True)
    result = rx.solve(problem)
    copy = pickle.loads(pickle.dumps(result))
    copy.certificate.save(tmp_path / "proof.vipr.gz")
    assert copy == result
    assert (
        gzip.decompress((tmp_path / "proof.vipr.gz").read_bytes()).decode()
        == result.certificate.text()
    )


def test_threads_that_read_a_fresh_certificate_get_the_same_text():
    problem = rx.Problem([1] * 400, [{j: j + 1} for j in range(400)], row_lower=1)
    certificate = rx.solve(problem).certificate
    with ThreadPoolExecutor(4) as pool:
        texts = set(pool.map(lambda _: certificate.text(), range(4)))
    assert len(texts) == 1
    assert rx.check(certificate, problem).valid
