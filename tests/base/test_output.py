import io

import pytest

from cvcheck.base.output import emit


@pytest.mark.parametrize(
    ("encoding", "text", "shown"),
    [
        ("cp1252", "Δσ ≤ 40 MPa", "Delta_sigma <= 40 MPa"),
        ("cp1252", "σ_a, μ_R0, 5 μm, 80 ℃", "sigma_a, mu_R0, 5 um, 80 degC"),
        ("cp1252", "10⁶ cycles, 10⁻⁹, 4 mm²", "10^6 cycles, 10^-9, 4 mm²"),
        ("cp1252", "継手", "[U+7D99][U+624B]"),
        ("cp932", "Δσ, 10¹², 4 mm², 継手, café", "Δσ, 10^12, 4 mm2, 継手, cafe"),
        ("utf-8", "Δσ ≤ 10⁶", "Δσ ≤ 10⁶"),
    ],
)
def test_a_narrow_code_page_gets_readable_text(encoding, text, shown):
    stream = io.TextIOWrapper(written := io.BytesIO(), encoding)
    emit(text, stream)
    assert written.getvalue().decode(encoding) == shown
