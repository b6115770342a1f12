"""What each question is about, for a reader who has never seen the job's keys."""

from harness.words import Words

SUBJECTS = {
    "temperature": Words("nhiệt độ", "temperature"),
    "humidity": Words("độ ẩm", "humidity"),
    "condensation": Words("ngưng tụ hơi nước", "condensation"),
    "cleaned": Words("việc làm sạch", "cleaning"),
    "warm_up": Words("thời gian cấp điện", "warm-up"),
    "intact": Words("tình trạng bên ngoài", "outward condition"),
    "markings": Words("ký, nhãn hiệu", "markings"),
    "operates": Words("khả năng làm việc", "operation"),
}
