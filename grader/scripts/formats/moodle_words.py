"""What Moodle's Responses report calls its columns and an attempt's states.

From the English, French and Arabic language packs of Moodle 2.8 to 4.5, and the English and Persian
ones of 5.0.
"""

from generator.files.headings import Heading

# The string `timecompleted`. Elsewhere these words may well head a box to tick.
COMPLETED = Heading("completed, terminé, تم, اتمام")
# `attemptstate`, `startedon`, `attemptduration`, `feedback`, and the details of a user.
ORDINARY = Heading(
    "state, status, started, started on, duration, time taken, feedback, institution, department,"
    "groups, phone, mobile phone, city/town, country,"
    "état, statut, commencé, commencé le, durée, temps utilisé, département,"
    "groupes, téléphone, téléphone mobile, ville, pays,"
    "الحالة, بدأ, بدأ في, بداء في, الفترة, الوقت المستنفذ, الإفادة, المؤسسة, مؤسسة, القسم, قسم,"
    "المجموعات, مجموعات, الهاتف, هاتف, الهاتف المحمول, رقم الهاتف المحمول, المدينة/البلدة, الدولة,"
    "وضعیت, شروع, زمان صرف شده, بازخورد, مؤسسه, دپارتمان,"
    "گروه‌ها, تلفن, تلفن همراه, شهر/شهرک, کشور"
)
# `rightanswerx`, without its number.
RIGHT_ANSWER = Heading("right answer, réponse correcte, الإجابة الصحيحة")
# `statefinished`, and `statesubmitted` for an attempt that Moodle has yet to mark.
FINISHED = Heading("finished, submitted, terminé, terminée, منتهية, پایان‌یافته")
# `stateinprogress`, `stateoverdue`, `stateabandoned` and `statenotstarted`.
UNFINISHED = Heading(
    "in progress, overdue, never submitted, not started,"
    "en cours, en retard, jamais envoyée, jamais remis,"
    "قيد التنفيذ, متأخرة, متأخر, غير مسلمة أبدا,"
    "در جریان, از موعد گذشته, هرگز تحویل داده نشده"
)
