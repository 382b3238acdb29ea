"""Korean speech from eSpeak NG, and sentences that cover the language's phones."""

import ctypes
from functools import cache

import numpy as np

from jogak.storage.arrays import Floats
from jogak.storage.errors import InputError, JogakError
from jogak.tasks.text.language import load_language

CREDIT = "This voice is robotic because its source is: eSpeak NG (GPL 3.0) read the corpus."
EXAMPLES = (
    "안녕하세요. 조각으로 만든 목소리입니다.",
    "내일 아침에 다시 전화 주세요.",
    "사과 3개는 4,500원인가요?",
)
SENTENCES = (
    "안녕하세요, 오늘은 날씨가 참 좋네요.",
    "동생은 의자에 앉아서 귤을 까먹었다.",
    "빨간 꽃이 마당 끝에 활짝 피었습니다.",
    "쌀과 콩을 깨끗하게 씻어서 밥을 지어요.",
    "내일은 기차를 타고 바다에 갈까요?",
    "따뜻한 국물에 후추를 조금 뿌려 주세요.",
    "씩씩한 아이들이 운동장을 빠르게 달린다.",
    "외국에서 온 편지를 천천히 읽었어요.",
    "시장에서 짭짤한 생선과 두부를 샀습니다.",
    "회의는 오후 네 시에 시작하나요?",
    "창문을 열자, 시원한 바람이 들어왔다.",
    "토끼와 거북이가 숲 속에서 만났어요.",
    "우유 한 컵과 빵 두 조각이면 충분합니다.",
    "아침마다 공원에서 자전거를 탑니다.",
    "전화번호를 다시 알려 주시겠어요?",
    "할머니는 옛날이야기를 재미있게 하셨다.",
    "뒤쪽 골목으로 돌아가면 약국이 나와요.",
    "목소리가 작아서 잘 들리지 않습니다.",
    "사과 다섯 개를 상자에 담아 놓았어요.",
    "겨울에는 따끈한 차 한 잔이 생각나요.",
    "의사 선생님은 푹 쉬라고 말씀하셨습니다.",
    "주말에 친구와 영화를 보러 갈래요?",
    "구름 사이로 둥근 달이 떠올랐다.",
    "열쇠는 책상 위 필통 옆에 있어요.",
    "비가 그치면, 빨래를 밖에 널어야겠다.",
    "이 가방은 얼마인가요?",
    "엄마가 만든 김치찌개가 제일 맛있어요.",
    "버스가 늦게 와서 택시를 잡았습니다.",
    "교실에는 예쁜 그림이 많이 걸려 있다.",
    "배가 고픈데 점심부터 먹을까요?",
    "삼천 원짜리 공책을 세 권 골랐어요.",
    "아빠는 땀을 흘리며 꽃밭을 가꾸신다.",
    "쓰레기는 정해진 곳에 버려야 합니다.",
    "휴가 때는 조용한 섬에서 지내고 싶어요.",
    "왼쪽 서랍에 가위와 풀이 들어 있습니다.",
    "고양이가 소파 밑에서 낮잠을 잔다.",
    "오백 년 된 나무가 마을을 지키고 있어요.",
    "어제 배운 노래를 함께 불러 봅시다!",
    "의견이 다르면 언제든지 말해 주세요.",
    "커피보다 코코아를 더 좋아하세요?",
    "눈이 펑펑 내려서 길이 미끄럽습니다.",
    "도서관은 월요일마다 문을 닫아요.",
    "짧은 여행이었지만, 오래 기억에 남겠지요.",
    "새로운 일을 시작하려니 가슴이 뛴다.",
    "수박을 반으로 쪼개서 나누어 먹었어요.",
    "다음 역에서 내려 오른쪽으로 가십시오.",
    "뜻밖의 선물을 받아서 정말 기뻐요!",
    "늦은 밤까지 도와주셔서 고맙습니다.",
)

_SYNCHRONOUS, _UTF8, _END_PAUSE, _RATE_PARAMETER = 2, 1, 0x1000, 1
_WORDS_A_MINUTE = 150
_Callback = ctypes.CFUNCTYPE(
    ctypes.c_int, ctypes.POINTER(ctypes.c_short), ctypes.c_int, ctypes.c_void_p
)


def speak(text: str) -> tuple[Floats, int]:
    """Samples and their rate."""
    library, rate = _espeak()
    blocks = [bytes(rate // 10 * 2)]

    def collect(samples: int, count: int, _events: int) -> int:
        blocks.append(ctypes.string_at(samples, 2 * count) if count > 0 else b"")
        return 0

    callback = _Callback(collect)
    library.espeak_SetSynthCallback(callback)
    # eSpeak knows few of the sound changes, so it is given the text as pronounced.
    data = load_language("ko").reader.pronounce(text).encode() + b"\0"
    size = ctypes.c_size_t(len(data))
    if library.espeak_Synth(data, size, 0, 1, 0, _UTF8 | _END_PAUSE, None, None):
        raise JogakError(f"eSpeak NG could not speak '{text}'.")
    return np.frombuffer(b"".join(blocks), np.int16) / np.float32(32_768), rate


@cache
def _espeak() -> tuple[ctypes.CDLL, int]:
    try:
        import espeakng_loader
    except ImportError as error:
        raise InputError(
            'The Korean demo needs eSpeak NG. In Jogak\'s folder, run: pip install ".[demo]"'
        ) from error
    library = ctypes.CDLL(espeakng_loader.get_library_path())
    rate = library.espeak_Initialize(_SYNCHRONOUS, 0, espeakng_loader.get_data_path().encode(), 0)
    if rate <= 0 or library.espeak_SetVoiceByName(b"ko"):
        raise JogakError("eSpeak NG could not load its Korean voice. Reinstall espeakng-loader.")
    library.espeak_SetParameter(_RATE_PARAMETER, _WORDS_A_MINUTE, 0)
    return library, rate
