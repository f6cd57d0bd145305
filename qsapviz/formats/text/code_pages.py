"""Which code page a file that is not Unicode is in.

Detection libraries need running text, and a graph has a few short names. So each code page is asked how
surprising its reading of those names would be in a language that it serves, and the least surprised wins.
A cost is roughly −ln of a probability.
"""

import itertools
import math
import re
from typing import NamedTuple

from qsapviz.words.wording import listed


class _Page(NamedTuple):
    """``alphabets`` have each language's letters beyond ASCII, commonest first. ``rarity`` is the page's cost.

    ``everyday`` is the range of two-byte codes in which an East Asian standard keeps its usual characters,
    and their number.
    """

    region: str
    rarity: float
    alphabets: tuple[str, ...]
    everyday: tuple[int, int, int] | None = None


_WESTERN = ("éèàêçôîâùûëïœ", "üäöß", "óíáéñúü", "ãçéáíóõêúâàô", "àèùòìé", "åøæé", "äåöé", "áðíóþæöúéý")
_CENTRAL = ("łęążóśćńź", "íáěéřýčžšůúňťď", "áíčýéžšúľťňôďóäĺŕ", "éáöóőíüúű", "čšžćđ", "ăîţşâ")
_CYRILLIC = ("оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ", "оаніивтерсклудмпязьбгчхцйжюшїєщфґ")
_SIMPLIFIED = (
    "的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过发后作里用道行所"
    "然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心本前开但因只从想实日者意无力它与长把"
    "机十民第公此已工使情明性知全三又关点正业外将两高间由问很最重并物手应向头文体相见被利二等产或新制加月话合回特"
    "代内信表化给位次度门任常先海通教原东声提立及比员解水名真论处入口条系气题活更别打变四总电数安少报结反受目量建"
    "务接场件计管期市直资命山金指统区保至队形空决展科司五基书非则白界达光放强即像权思设式色路记南品类求据程北边张"
    "交规万取格术领共确传清切带导步改收根造联持组济车快服元列转单影网存源读写输滤波器码编显示储缓核控图视频音志库"
    "节线甲乙丙丁戊京广州深圳西终端客户算模块调压缩检测采集析始束盘卡"
)
_TRADITIONAL = (
    "的一是不了在人有中大上出入時個來為國用作分生成行方學動定主理心前後開機工關點業外高間文體合內信表化通解處系電"
    "數結量務接件計管資統設式路記類據程取傳收組服單影網存源讀寫輸濾波器碼編顯示儲緩核控制圖視頻音日誌庫節線甲乙丙"
    "丁台北南終端客戶算模任憶料"
)
_KOREAN = (
    "이다는의에을가하고지기로한리사서은도를대자어시인수일아정나부적해스있전들구제상주그보라장과국원소성여동만우문"
    "위화경개신비마연계공조내세무유거생오미요치모중학실관방회분선교물진용터트드크프저력입출작업처메필쓰읽노버네워"
    "디코램산울송결데센널그래픽카통"
)
_JAPANESE = "ー入出力処理装置表示読込書記録東京大阪名古屋通信制御計算変換画像"
_PAGES = {
    "cp1252": _Page("Western European", 0, _WESTERN),
    "cp1250": _Page("Central European", 4, _CENTRAL),
    "cp1251": _Page("Cyrillic", 1, _CYRILLIC),
    "cp1253": _Page("Greek", 4, ("αοιετνσηρπκυμςλίόάέδγωήύχθφώβξζψϊ",)),
    "cp1254": _Page("Turkish", 4, ("ıüşçğöİâ",)),
    "cp1255": _Page("Hebrew", 5, ("יוהלמארתבשנעדקחכפםסטןצגזךףץ",)),
    "cp1256": _Page("Arabic", 4, ("اليمونرتبةعدسفكقهأحجشطصخإىزضثذغئءظؤآ",)),
    "cp1257": _Page("Baltic", 6, ("ėšųįžūąčę", "āēīšūņļžķģč", "äõüöšž")),
    "cp932": _Page("Japanese", 2, (_JAPANESE,), (0x829F, 0x9872, 3200)),
    "gb18030": _Page("Simplified Chinese", 1, (_SIMPLIFIED,), (0xB0A1, 0xD7F9, 3755)),
    "cp950": _Page("Traditional Chinese", 3, (_TRADITIONAL,), (0xA440, 0xC67E, 5401)),
    "cp949": _Page("Korean", 2, (_KOREAN,), (0xB0A1, 0xC8FE, 2350)),
    "cp866": _Page("Cyrillic, DOS", 6, _CYRILLIC),
    "koi8_r": _Page("Cyrillic, KOI8", 6, _CYRILLIC),
    "cp850": _Page("Western European, DOS", 5, _WESTERN),
    "mac_roman": _Page("Western European, old Macintosh", 5, _WESTERN),
}
CODE_PAGES = {name: page.region for name, page in _PAGES.items()}
_SIGNS = "\u00a0°µ€£§×·–—…‘’“”«»²³½©®™№→、。，：（）・"
# In East Asian pages the second byte of a character may be any ASCII from @ on.
_WORD = re.compile(rb"[@-~]{0,30}+[\x80-\xff][@-~\x80-\xff]{0,200}+")
# In Cyrillic: three consonants or vowels in a row, or a sign or a short i where none can stand.
_UNSPEAKABLE = re.compile(
    "(?=[бвгджзклмнпрстфхцчшщ]{3}|[аеиоуыэюя]{3}|(?<![аеиіоуыэюя])й|(?<![б-щ])[ъьы]|ъ$)"
)
_UNHEARD_OF = 13.0


def _words(data: bytes) -> list[bytes]:
    """The first different words that are not plain ASCII."""
    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, first.start() - 30) if first else 0
    return list(dict.fromkeys(_WORD.findall(data[start : start + 50_000])))[:100]


def _letter_cost(letter: str, name: str, alphabet: str) -> float:
    page = _PAGES[name]
    rank = alphabet.find(letter if letter == "İ" else letter.lower())
    if letter in _SIGNS:
        return 7.0
    if page.everyday is None:
        if rank >= 0:
            return math.log(len(alphabet) / 4) + 3.5 * rank / len(alphabet)
        return 6.0 if letter.lower() in "".join(page.alphabets) else _UNHEARD_OF
    if rank >= 0 or (name == "cp932" and "ぁ" <= letter <= "ヶ"):
        return 5.5
    code = int.from_bytes(letter.encode(name, "replace"))
    usual = page.everyday[0] <= code <= page.everyday[1] and (name in ("cp932", "cp950") or code & 0x80)
    return math.log(2 * page.everyday[2]) if usual else 1.3 * _UNHEARD_OF


def _spelling_cost(word: str, name: str) -> float:
    """What is odd about the word whatever its letters: their case, and their mixture with ASCII."""
    page = _PAGES[name]
    pairs = [(a, b) for a, b in itertools.pairwise(word) if a.isalpha() and b.isalpha()]
    mixed = sum(a.isascii() != b.isascii() for a, b in pairs)
    if page.everyday:
        return 2.0 * mixed
    foreign = [(a, b) for a, b in pairs if not (a + b).isascii()]
    cost = 6.0 * sum(a.islower() and b.isupper() for a, b in foreign)
    if not word.isupper():
        cost += 3.0 * sum(a.isupper() and b.isupper() for a, b in foreign)
    if page.alphabets[0][0] > "\u036f":
        unspeakable = len(_UNSPEAKABLE.findall(word.lower())) * (not word.isupper())
        return cost + 7.0 * mixed + 4.0 * unspeakable + word.isupper() * (1.0 if name == "cp1251" else 3.0)
    return cost + 2.0 * (len(foreign) - mixed) + 3.0 * (not mixed and any(map(str.isalpha, word)))


def _cost(words: list[bytes], name: str) -> float:
    texts = [word.decode(name, "replace") for word in words]
    letters = [letter for text in texts for letter in text if not letter.isascii()]
    if "\ufffd" in letters:
        return math.inf
    spelled = min(
        sum(_letter_cost(x, name, alphabet) for x in letters) for alphabet in _PAGES[name].alphabets
    )
    return _PAGES[name].rarity + spelled + sum(_spelling_cost(text, name) for text in texts)


def likeliest_code_page(data: bytes) -> str:
    words = _words(data)
    return min(_PAGES, key=lambda name: _cost(words, name))


def readings(data: bytes, chosen: str) -> dict[str, str]:
    """The chosen code page and the others that can read the data, likeliest first, each with a sample."""
    words = _words(data)
    costs = {name: _cost(words, name) for name in _PAGES}
    names = [chosen, *sorted((name for name in costs if costs[name] < math.inf), key=costs.__getitem__)]
    return {
        name: f"{name}{f' ({CODE_PAGES[name]})' if name in CODE_PAGES else ''}, which gives "
        + listed(word.decode(name, "replace") for word in words[:2])
        for name in names
    }
