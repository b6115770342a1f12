"""What people call each thing in a table's heads, in English and Vietnamese. Case, accents and spaces do not count."""

from harness.formats.heads import Vocabulary

NAMES = {
    "frequency": "frequency, freq, f, stimulus, tần số",
    "level": "level, nominal power, nominal level, mức, mức công suất, mức danh nghĩa, công suất danh nghĩa",
    "power": "power, pwr, p, reading, readings, indication, công suất, số đọc, số chỉ, chỉ thị",
    "standard": "standard, std, chuẩn",
    "dut": "dut, uut, device under test, unit under test, cần hiệu chuẩn",
    "monitor": "monitor, mon, side arm, giám sát, gs",
    "resolution": "resolution, độ phân giải",
    "source drift": "source drift, độ trôi của nguồn, độ trôi nguồn",
    "noise line": "noise line",
    "outvoted line": "outvoted line",
    "same reference": "same reference",
    "connection": "connection, conn, mating, lần nối, lần kết nối, lần ghép nối, lần lắp, lần đấu nối, lần tháo lắp",
    "repeat": "repeat, rep, run, trial, sweep, reading no, reading number, lần, lần đo, lần đọc",
    "factor": "cal factor, calibration factor, cal fac, cf, k, kb, hệ số hiệu chuẩn, hshc",
    "efficiency": "efficiency, effective efficiency, eff efficiency, η, ηe, η eff, hiệu suất, hiệu suất hiệu dụng, "
    "hiệu suất hữu hiệu, hiệu suất hữu ích",
    "uncertainty": "uncertainty, uncert, unc, u, ±, độ kđbđ, kđbđ, đkđbđ, độ không đảm bảo đo, độ không đảm bảo",
    "k=1": "standard uncertainty, std uncertainty, std unc, uc, độ kđbđ chuẩn, độ không đảm bảo đo chuẩn",
    "relative": "relative, rel, tương đối",
    "per cent of": "% of, % giá trị, % của",
    "relative uncertainty": "ur, urel",
    "coverage": "coverage factor, hệ số phủ",
    "reflection": "reflection, reflection coefficient, refl, rho, ρ, γ, gamma, s11, hệ số phản xạ, phản xạ",
    "magnitude": "magnitude, mag, log mag, lin mag, modulus, độ lớn, mô đun, biên độ",
    "swr": "swr, vswr, standing wave ratio, hệ số sóng đứng, sóng đứng, tỉ số sóng đứng",
    "return loss": "return loss, rl, suy hao phản hồi, suy hao phản xạ, tổn hao phản hồi, tổn hao ngược",
    "phase": "phase, angle, ang, arg, φ, θ, ∠, phi, theta, pha, góc",
    "real": "real, re, phần thực",
    "imaginary": "imaginary, imag, im, phần ảo",
    "result": "result, measured, actual, current, kết quả đo, kết quả, đo được, thực tế, hiện tại",
    # These are known, and are never one of our columns.
    "mean": "mean, average, avg, trung bình, tb",
    "spread": "standard deviation, std dev, stdev, sd, s, σ, deviation, difference, error, δ, min, max, "
    "độ lệch chuẩn, độ lệch, sai số, sai lệch",
    "limit": "limit, lower, upper, nominal, spec, specification, tolerance, allowed, cho phép, giới hạn, dưới, "
    "trên, danh nghĩa",
    "source": "source, generator, gen, sg, setting, nguồn, máy tạo sóng, máy phát",
    "other": "ratio, r, m, mismatch, temperature, temp, humidity, s21, s12, s22, previous, zero, "
    "tỉ số, tỷ số, nhiệt độ, độ ẩm, lần trước",
    "label": "tt, stt, số thứ tự, index, item, point, điểm, note, notes, remark, remarks, comment, ghi chú, "
    "date, time, serial, model, operator, ngày, thời gian, giờ, sê ri, ignore",
    "": "of, the, in, for, no, number, value, coefficient, coeff, expanded, part, sensor, meter, "
    "absolute, abs, của, số, giá trị, đo, đầu đo, mở rộng, tuyệt đối",
}
VOCABULARY = Vocabulary(NAMES)

# Only for a head that the names above do not explain.
QUALIFIERS = Vocabulary(
    NAMES
    | {
        "set": "set, setpoint, target, planned, entered, test, thiết lập, cài đặt, đặt, kiểm tra, thử",
        "reference": "ref, reference, incident, coupled, tham chiếu",
        # With one of these words, a head is about something else than the quantity that it names.
        "aside": "range, scale, fs, channel, offset, diff, delta, drift, change, noise, floor, filter, gain, loss, "
        "attenuation, attenuator, cable, adapter, pad, correction, corrected, calculated, computed, expected, "
        "predicted, theoretical, rated, typical, maximum, minimum, peak, step, span, bandwidth, count, counter, "
        "samples, id, type, length, torque, voltage, dc, bias, reflected, linearity, stability, repeatability, margin, "
        "residual, last, old, prior, factory, manufacturer, datasheet, eeprom, cmc, budget, "
        "off, rotation, orientation, freedom, tắt, xoay, hướng, bậc tự do, "
        "thang, thang đo, dải, dải đo, phạm vi, kênh, bù, chênh, lệch, hiệu số, trôi, nhiễu, nền, suy hao, suy giảm, "
        "khuếch đại, cáp, số hiệu chính, tính toán, lý thuyết, dự kiến, danh định, lớn nhất, nhỏ nhất, tối đa, "
        "tối thiểu, cực đại, đỉnh, bước, băng thông, số mẫu, mã, số hiệu, loại, kiểu, lực siết, điện áp, điểm không, "
        "tuyến tính, ổn định, lặp lại, năm trước, năm ngoái, kỳ trước, cũ, nhà sản xuất, hãng",
    }
)

# Only in a pad's table, where they replace the meanings above.
OF_A_PAD = {
    "attenuation": "attenuation, atten, att, a, loss, insertion loss, il, s21, suy hao, độ suy hao, suy hao chèn, "
    "suy giảm, độ suy giảm, hệ số suy giảm",
    "pad": "pad, attenuator, port, bộ suy giảm, cổng",
    "in": "in, input, vào, đầu vào, ngõ vào, lối vào, cổng vào",
    "out": "out, output, ra, đầu ra, ngõ ra, lối ra, cổng ra",
    "s11": "s11",
    "s22": "s22",
}
