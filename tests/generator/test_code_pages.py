import pytest

import trendsheet
from generator.files.decoding import decoded
from tests.lms_support import SALES, built


def roster(name):
    return f"id,name\r\n1,{name} 01\r\n2,{name} 02\r\n"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Студент", "cp1251"),
        ("СТУДЕНТКА", "cp1251"),
        ("Студент Первый", "koi8_r"),
        ("学生", "gbk"),
        ("學生", "big5"),
        ("学生", "shift_jis"),
        ("がくせい", "shift_jis"),
        ("ｶﾞｸｾｲ", "shift_jis"),
        ("첫째 학생", "cp949"),
        ("Φοιτητής", "cp1253"),
        ("סטודנט", "cp1255"),
        ("Słuchacz", "cp1250"),
        ("Élève", "mac_roman"),
    ],
)
def test_a_roster_in_another_encoding_is_refused(tmp_path, name, encoding):
    (tmp_path / "roster.csv").write_bytes(roster(name).encode(encoding))
    with pytest.raises(trendsheet.InputError, match=r"roster.csv, line 2: its encoding.*as UTF-8"):
        built(tmp_path, SALES, roster=tmp_path / "roster.csv")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("الطالبة الأولى", "cp1256"),
        ("طَالِبٌ", "cp1256"),
        ("دانش‌آموز پژوهشگر", "cp1256"),
        ("دو", "cp1256"),
        ("طالب جديد (élève)", "cp1256"),
        ("ÉLÈVE n° «Cœur» d’été", "cp1252"),
        ("Schüler, Niño, Conceição", "cp1252"),
        ("12 m³ × 3 € – t²", "cp1252"),
    ],
)
def test_arabic_persian_and_western_text_is_read(name, encoding):
    warnings = []
    assert decoded(roster(name).encode(encoding), "a.csv", warnings.append) == roster(name)
    assert f"Windows-{encoding[2:]}" in warnings[0]
