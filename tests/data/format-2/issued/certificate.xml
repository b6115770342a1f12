<?xml version="1.0" encoding="UTF-8"?>
<dcc:digitalCalibrationCertificate xmlns:dcc="https://ptb.de/dcc" xmlns:si="https://ptb.de/si" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="https://ptb.de/dcc https://ptb.de/dcc/v3.3.0/dcc.xsd" schemaVersion="3.3.0">
  <dcc:administrativeData>
    <dcc:dccSoftware>
      <dcc:software>
        <dcc:name>
          <dcc:content>dlvn355</dcc:content>
        </dcc:name>
        <dcc:release>v0.2.0</dcc:release>
      </dcc:software>
    </dcc:dccSoftware>
    <dcc:refTypeDefinitions>
      <dcc:refTypeDefinition>
        <dcc:name>
          <dcc:content lang="vi">Thuật ngữ chung</dcc:content>
          <dcc:content lang="en">Common terms</dcc:content>
        </dcc:name>
        <dcc:namespace>basic</dcc:namespace>
        <dcc:link>https://digilab.ptb.de/dkd/refType/vocab/</dcc:link>
      </dcc:refTypeDefinition>
      <dcc:refTypeDefinition>
        <dcc:name>
          <dcc:content lang="vi">Thuật ngữ riêng của dlvn355</dcc:content>
          <dcc:content lang="en">Terms private to dlvn355</dcc:content>
        </dcc:name>
        <dcc:namespace>dlvn355</dcc:namespace>
        <dcc:link>urn:example:dlvn355</dcc:link>
      </dcc:refTypeDefinition>
    </dcc:refTypeDefinitions>
    <dcc:coreData>
      <dcc:countryCodeISO3166_1>VN</dcc:countryCodeISO3166_1>
      <dcc:usedLangCodeISO639_1>vi</dcc:usedLangCodeISO639_1>
      <dcc:usedLangCodeISO639_1>en</dcc:usedLangCodeISO639_1>
      <dcc:mandatoryLangCodeISO639_1>vi</dcc:mandatoryLangCodeISO639_1>
      <dcc:uniqueIdentifier>GCN-1</dcc:uniqueIdentifier>
      <dcc:identifications>
        <dcc:identification>
          <dcc:issuer>calibrationLaboratory</dcc:issuer>
          <dcc:value>VD-2026-005</dcc:value>
          <dcc:name>
            <dcc:content lang="vi">Biên bản số</dcc:content>
            <dcc:content lang="en">Record</dcc:content>
          </dcc:name>
        </dcc:identification>
        <dcc:identification>
          <dcc:issuer>calibrationLaboratory</dcc:issuer>
          <dcc:value>7</dcc:value>
          <dcc:name>
            <dcc:content lang="vi">Số tem hiệu chuẩn</dcc:content>
            <dcc:content lang="en">Calibration stamp</dcc:content>
          </dcc:name>
        </dcc:identification>
        <dcc:identification>
          <dcc:issuer>calibrationLaboratory</dcc:issuer>
          <dcc:value>7581a3a9-1cef3cb1-e37a09b5-068e4782</dcc:value>
          <dcc:name>
            <dcc:content lang="vi">Mã nhận dạng số liệu</dcc:content>
            <dcc:content lang="en">Fingerprint of the run</dcc:content>
          </dcc:name>
        </dcc:identification>
      </dcc:identifications>
      <dcc:beginPerformanceDate>2026-03-02</dcc:beginPerformanceDate>
      <dcc:endPerformanceDate>2026-03-02</dcc:endPerformanceDate>
      <dcc:performanceLocation>other</dcc:performanceLocation>
      <dcc:issueDate>2026-12-21</dcc:issueDate>
    </dcc:coreData>
    <dcc:items>
      <dcc:item>
        <dcc:name>
          <dcc:content>Đầu đo công suất cao tần</dcc:content>
        </dcc:name>
        <dcc:manufacturer>
          <dcc:name>
            <dcc:content>Example Instruments</dcc:content>
          </dcc:name>
        </dcc:manufacturer>
        <dcc:model>EXAMPLE-PS30</dcc:model>
        <dcc:identifications>
          <dcc:identification refType="dlvn355_serial">
            <dcc:issuer>manufacturer</dcc:issuer>
            <dcc:value>030030</dcc:value>
            <dcc:name>
              <dcc:content lang="vi">Số sê-ri</dcc:content>
              <dcc:content lang="en">Serial number</dcc:content>
            </dcc:name>
          </dcc:identification>
          <dcc:identification>
            <dcc:issuer>manufacturer</dcc:issuer>
            <dcc:value>2019</dcc:value>
            <dcc:name>
              <dcc:content lang="vi">Năm sản xuất</dcc:content>
              <dcc:content lang="en">Year made</dcc:content>
            </dcc:name>
          </dcc:identification>
        </dcc:identifications>
      </dcc:item>
    </dcc:items>
    <dcc:calibrationLaboratory>
      <dcc:contact>
        <dcc:name>
          <dcc:content>Phòng thí nghiệm Ví dụ</dcc:content>
        </dcc:name>
        <dcc:location>
          <dcc:further>
            <dcc:content>Hà Nội</dcc:content>
          </dcc:further>
        </dcc:location>
      </dcc:contact>
    </dcc:calibrationLaboratory>
    <dcc:respPersons>
      <dcc:respPerson>
        <dcc:person>
          <dcc:name>
            <dcc:content>Người duyệt C</dcc:content>
          </dcc:name>
        </dcc:person>
        <dcc:description>
          <dcc:content lang="vi">Người duyệt</dcc:content>
          <dcc:content lang="en">Approved by</dcc:content>
        </dcc:description>
        <dcc:role>Trưởng phòng</dcc:role>
        <dcc:mainSigner>true</dcc:mainSigner>
      </dcc:respPerson>
      <dcc:respPerson>
        <dcc:person>
          <dcc:name>
            <dcc:content>Kỹ thuật viên A</dcc:content>
          </dcc:name>
        </dcc:person>
        <dcc:description>
          <dcc:content lang="vi">Người thực hiện</dcc:content>
          <dcc:content lang="en">Calibrated by</dcc:content>
        </dcc:description>
      </dcc:respPerson>
    </dcc:respPersons>
    <dcc:customer>
      <dcc:name>
        <dcc:content>Công ty Ví dụ</dcc:content>
      </dcc:name>
      <dcc:location>
        <dcc:further>
          <dcc:content lang="vi">Không nêu</dcc:content>
          <dcc:content lang="en">Not stated</dcc:content>
        </dcc:further>
      </dcc:location>
    </dcc:customer>
    <dcc:statements>
      <dcc:statement refType="dlvn355_validUntil">
        <dcc:name>
          <dcc:content lang="vi">Hiệu lực đến</dcc:content>
          <dcc:content lang="en">Valid until</dcc:content>
        </dcc:name>
        <dcc:date>2027-03-02</dcc:date>
      </dcc:statement>
      <dcc:statement>
        <dcc:name>
          <dcc:content lang="vi">Địa điểm thực hiện</dcc:content>
          <dcc:content lang="en">Place of work</dcc:content>
        </dcc:name>
        <dcc:location>
          <dcc:further>
            <dcc:content>Phòng đo cao tần</dcc:content>
          </dcc:further>
        </dcc:location>
      </dcc:statement>
      <dcc:statement refType="basic_conformity">
        <dcc:declaration>
          <dcc:content lang="vi">Theo mục 9 của ĐLVN 355:2021, đầu đo được cấp chứng chỉ khi U ≤ 0,5 dB tại mọi điểm. Hệ số sóng đứng được so trực tiếp với giới hạn của nhà sản xuất, không có dải bảo vệ, và không ảnh hưởng đến quyết định.</dcc:content>
          <dcc:content lang="en">By clause 9 of ĐLVN 355:2021 a sensor is certified when U ≤ 0.5 dB at every point. The SWR is compared with its maker's limits with no guard band, and does not affect the decision.</dcc:content>
        </dcc:declaration>
        <dcc:conformity>pass</dcc:conformity>
      </dcc:statement>
      <dcc:statement>
        <dcc:declaration>
          <dcc:content lang="vi">K là tỉ số giữa công suất chỉ thị và công suất tới.</dcc:content>
          <dcc:content lang="en">K is indicated power over incident power.</dcc:content>
        </dcc:declaration>
      </dcc:statement>
      <dcc:statement>
        <dcc:declaration>
          <dcc:content lang="vi">U là độ không đảm bảo đo mở rộng với hệ số phủ k = 2, cùng đơn vị với giá trị đo. Mức tin cậy xấp xỉ 95 %.</dcc:content>
          <dcc:content lang="en">U is the expanded uncertainty for k = 2, in the unit of its value. Its coverage is about 95 %.</dcc:content>
        </dcc:declaration>
      </dcc:statement>
      <dcc:statement>
        <dcc:declaration>
          <dcc:content lang="vi">Để có công suất tới, đặt hệ số hiệu chuẩn trên máy đo bằng 100 %, cộng 30 dB vào số chỉ (chỉ một lần), rồi chia số chỉ (tính bằng W) cho K/100.</dcc:content>
          <dcc:content lang="en">To find the incident power, set the meter's cal factor to 100 %, add 30 dB to the reading (once only), then divide the reading (in watts) by K/100.</dcc:content>
        </dcc:declaration>
      </dcc:statement>
      <dcc:statement>
        <dcc:declaration>
          <dcc:content lang="vi">Kết quả chỉ áp dụng cho đối tượng nêu trên tại thời điểm hiệu chuẩn, và được liên kết với SI qua giấy chứng nhận của các chuẩn và thiết bị đã nêu. Đối tượng không được điều chỉnh.</dcc:content>
          <dcc:content lang="en">The results relate only to this item at the time of calibration, and are traceable to the SI through the certificates of the standards and equipment named. The item was not adjusted.</dcc:content>
        </dcc:declaration>
      </dcc:statement>
      <dcc:statement>
        <dcc:name>
          <dcc:content lang="vi">Ghi chú</dcc:content>
          <dcc:content lang="en">Remark</dcc:content>
        </dcc:name>
        <dcc:declaration>
          <dcc:content lang="vi">Tại 10 MHz @ 10 mW (§), U tính được nhỏ hơn khả năng đo và hiệu chuẩn (CMC) của phòng thí nghiệm, nên U được công bố bằng CMC.</dcc:content>
          <dcc:content lang="en">At 10 MHz @ 10 mW (§) the computed U is below the laboratory's calibration and measurement capability (CMC), so the CMC is stated as U.</dcc:content>
        </dcc:declaration>
      </dcc:statement>
      <dcc:statement>
        <dcc:name>
          <dcc:content lang="vi">Ghi chú</dcc:content>
          <dcc:content lang="en">Remark</dcc:content>
        </dcc:name>
        <dcc:declaration>
          <dcc:content lang="vi">K được tính sau khi cộng 30 dB vào số chỉ của đầu đo để bù bộ suy giảm đi kèm. Đây là giá trị danh nghĩa, không có độ không đảm bảo đo; khi dùng K phải cộng đúng giá trị này.</dcc:content>
          <dcc:content lang="en">K holds with an offset of 30 dB added to the sensor's readings, for its own attenuator. The offset is nominal and has no uncertainty; apply the same one when using K.</dcc:content>
        </dcc:declaration>
      </dcc:statement>
      <dcc:statement>
        <dcc:name>
          <dcc:content lang="vi">Ghi chú</dcc:content>
          <dcc:content lang="en">Remark</dcc:content>
        </dcc:name>
        <dcc:declaration>
          <dcc:content lang="vi">Đầu đo được nối qua một đầu chuyển đổi (số liệu: adapter.s2p). Ảnh hưởng của đầu chuyển đổi đã được hiệu chính, nên K và SWR ứng với đầu nối của chính đầu đo.</dcc:content>
          <dcc:content lang="en">The sensor was connected through an adapter (data: adapter.s2p). Its effect is corrected for, so K and the SWR hold at the sensor's own connector.</dcc:content>
        </dcc:declaration>
      </dcc:statement>
    </dcc:statements>
  </dcc:administrativeData>
  <dcc:measurementResults>
    <dcc:measurementResult>
      <dcc:name>
        <dcc:content lang="vi">Kết quả hiệu chuẩn</dcc:content>
        <dcc:content lang="en">Calibration results</dcc:content>
      </dcc:name>
      <dcc:usedMethods>
        <dcc:usedMethod>
          <dcc:name>
            <dcc:content lang="vi">ĐLVN 355:2021 Đầu đo công suất cao tần - Quy trình hiệu chuẩn</dcc:content>
            <dcc:content lang="en">Power sensor - Calibration procedure</dcc:content>
          </dcc:name>
          <dcc:norm>ĐLVN 355:2021</dcc:norm>
        </dcc:usedMethod>
      </dcc:usedMethods>
      <dcc:usedSoftware>
        <dcc:software>
          <dcc:name>
            <dcc:content>dlvn355</dcc:content>
          </dcc:name>
          <dcc:release>v0.2.0</dcc:release>
        </dcc:software>
      </dcc:usedSoftware>
      <dcc:measuringEquipments>
        <dcc:measuringEquipment>
          <dcc:name>
            <dcc:content lang="vi">Chuẩn công suất</dcc:content>
            <dcc:content lang="en">Power standard</dcc:content>
          </dcc:name>
          <dcc:model>EXAMPLE-STD1</dcc:model>
          <dcc:identifications>
            <dcc:identification>
              <dcc:issuer>manufacturer</dcc:issuer>
              <dcc:value>S-001</dcc:value>
              <dcc:name>
                <dcc:content lang="vi">Số sê-ri</dcc:content>
                <dcc:content lang="en">Serial number</dcc:content>
              </dcc:name>
            </dcc:identification>
            <dcc:identification>
              <dcc:issuer>other</dcc:issuer>
              <dcc:value>VD-STD-7</dcc:value>
              <dcc:name>
                <dcc:content lang="vi">Giấy chứng nhận</dcc:content>
                <dcc:content lang="en">Certificate</dcc:content>
              </dcc:name>
            </dcc:identification>
            <dcc:identification>
              <dcc:issuer>other</dcc:issuer>
              <dcc:value>2026-11-30</dcc:value>
              <dcc:name>
                <dcc:content lang="vi">Hiệu lực đến</dcc:content>
                <dcc:content lang="en">Valid until</dcc:content>
              </dcc:name>
            </dcc:identification>
          </dcc:identifications>
        </dcc:measuringEquipment>
        <dcc:measuringEquipment>
          <dcc:name>
            <dcc:content>VNA calibration kit</dcc:content>
          </dcc:name>
          <dcc:model>EXAMPLE-KIT</dcc:model>
          <dcc:identifications>
            <dcc:identification>
              <dcc:issuer>manufacturer</dcc:issuer>
              <dcc:value>K-002</dcc:value>
              <dcc:name>
                <dcc:content lang="vi">Số sê-ri</dcc:content>
                <dcc:content lang="en">Serial number</dcc:content>
              </dcc:name>
            </dcc:identification>
            <dcc:identification>
              <dcc:issuer>other</dcc:issuer>
              <dcc:value>VD-KIT-3</dcc:value>
              <dcc:name>
                <dcc:content lang="vi">Giấy chứng nhận</dcc:content>
                <dcc:content lang="en">Certificate</dcc:content>
              </dcc:name>
            </dcc:identification>
            <dcc:identification>
              <dcc:issuer>other</dcc:issuer>
              <dcc:value>2026-09-30</dcc:value>
              <dcc:name>
                <dcc:content lang="vi">Hiệu lực đến</dcc:content>
                <dcc:content lang="en">Valid until</dcc:content>
              </dcc:name>
            </dcc:identification>
          </dcc:identifications>
        </dcc:measuringEquipment>
        <dcc:measuringEquipment>
          <dcc:name>
            <dcc:content>Attenuator</dcc:content>
          </dcc:name>
          <dcc:model>EXAMPLE-PAD30</dcc:model>
          <dcc:identifications>
            <dcc:identification>
              <dcc:issuer>manufacturer</dcc:issuer>
              <dcc:value>P-003</dcc:value>
              <dcc:name>
                <dcc:content lang="vi">Số sê-ri</dcc:content>
                <dcc:content lang="en">Serial number</dcc:content>
              </dcc:name>
            </dcc:identification>
            <dcc:identification>
              <dcc:issuer>other</dcc:issuer>
              <dcc:value>VD-PAD-4</dcc:value>
              <dcc:name>
                <dcc:content lang="vi">Giấy chứng nhận</dcc:content>
                <dcc:content lang="en">Certificate</dcc:content>
              </dcc:name>
            </dcc:identification>
            <dcc:identification>
              <dcc:issuer>other</dcc:issuer>
              <dcc:value>2026-10-31</dcc:value>
              <dcc:name>
                <dcc:content lang="vi">Hiệu lực đến</dcc:content>
                <dcc:content lang="en">Valid until</dcc:content>
              </dcc:name>
            </dcc:identification>
          </dcc:identifications>
        </dcc:measuringEquipment>
      </dcc:measuringEquipments>
      <dcc:influenceConditions>
        <dcc:influenceCondition refType="basic_temperature">
          <dcc:name>
            <dcc:content lang="vi">Nhiệt độ</dcc:content>
            <dcc:content lang="en">Temperature</dcc:content>
          </dcc:name>
          <dcc:data>
            <dcc:quantity>
              <dcc:name>
                <dcc:content lang="vi">Thấp nhất</dcc:content>
                <dcc:content lang="en">Lowest</dcc:content>
              </dcc:name>
              <si:real>
                <si:value>23.4</si:value>
                <si:unit>\degreecelsius</si:unit>
              </si:real>
            </dcc:quantity>
            <dcc:quantity>
              <dcc:name>
                <dcc:content lang="vi">Cao nhất</dcc:content>
                <dcc:content lang="en">Highest</dcc:content>
              </dcc:name>
              <si:real>
                <si:value>23.4</si:value>
                <si:unit>\degreecelsius</si:unit>
              </si:real>
            </dcc:quantity>
          </dcc:data>
        </dcc:influenceCondition>
        <dcc:influenceCondition refType="basic_humidityRelative">
          <dcc:name>
            <dcc:content lang="vi">Độ ẩm tương đối</dcc:content>
            <dcc:content lang="en">Relative humidity</dcc:content>
          </dcc:name>
          <dcc:data>
            <dcc:quantity>
              <dcc:name>
                <dcc:content lang="vi">Thấp nhất</dcc:content>
                <dcc:content lang="en">Lowest</dcc:content>
              </dcc:name>
              <si:real>
                <si:value>55.0</si:value>
                <si:unit>\percent</si:unit>
              </si:real>
            </dcc:quantity>
            <dcc:quantity>
              <dcc:name>
                <dcc:content lang="vi">Cao nhất</dcc:content>
                <dcc:content lang="en">Highest</dcc:content>
              </dcc:name>
              <si:real>
                <si:value>55.0</si:value>
                <si:unit>\percent</si:unit>
              </si:real>
            </dcc:quantity>
          </dcc:data>
        </dcc:influenceCondition>
        <dcc:influenceCondition refType="dlvn355_offset">
          <dcc:name>
            <dcc:content lang="vi">Giá trị bù danh nghĩa</dcc:content>
            <dcc:content lang="en">Nominal offset</dcc:content>
          </dcc:name>
          <dcc:data>
            <dcc:quantity refType="dlvn355_offset">
              <dcc:name>
                <dcc:content lang="vi">Giá trị bù danh nghĩa</dcc:content>
                <dcc:content lang="en">Nominal offset</dcc:content>
              </dcc:name>
              <si:real>
                <si:value>30.0</si:value>
                <si:unit>\decibel</si:unit>
              </si:real>
            </dcc:quantity>
          </dcc:data>
        </dcc:influenceCondition>
      </dcc:influenceConditions>
      <dcc:results>
        <dcc:result refType="dlvn355_calibrationFactor">
          <dcc:name>
            <dcc:content lang="vi">Hệ số hiệu chuẩn K tại 10 mW</dcc:content>
            <dcc:content lang="en">Calibration factor K at 10 mW</dcc:content>
          </dcc:name>
          <dcc:data>
            <dcc:quantity refType="dlvn355_level">
              <dcc:name>
                <dcc:content lang="vi">Mức công suất</dcc:content>
                <dcc:content lang="en">Level</dcc:content>
              </dcc:name>
              <si:real>
                <si:value>0.01</si:value>
                <si:unit>\watt</si:unit>
              </si:real>
            </dcc:quantity>
            <dcc:list>
              <dcc:quantity refType="dlvn355_frequency">
                <dcc:name>
                  <dcc:content lang="vi">Tần số</dcc:content>
                  <dcc:content lang="en">Frequency</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>10000000.0 1000000000.0 6000000000.0</si:valueXMLList>
                  <si:unitXMLList>\hertz</si:unitXMLList>
                </si:realListXMLList>
              </dcc:quantity>
              <dcc:quantity refType="dlvn355_calibrationFactor">
                <dcc:name>
                  <dcc:content lang="vi">Hệ số hiệu chuẩn K</dcc:content>
                  <dcc:content lang="en">Calibration factor K</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>0.9913628284191902 0.9813287078392684 0.9393592447399396</si:valueXMLList>
                  <si:unitXMLList>\one</si:unitXMLList>
                  <si:measurementUncertaintyUnivariateXMLList>
                    <si:expandedMUXMLList>
                      <si:valueExpandedMUXMLList>0.019827256568383803 0.012728298669544223 0.016115034134997187</si:valueExpandedMUXMLList>
                      <si:coverageFactorXMLList>2.0</si:coverageFactorXMLList>
                      <si:coverageProbabilityXMLList>0.95</si:coverageProbabilityXMLList>
                    </si:expandedMUXMLList>
                  </si:measurementUncertaintyUnivariateXMLList>
                </si:realListXMLList>
              </dcc:quantity>
            </dcc:list>
          </dcc:data>
        </dcc:result>
        <dcc:result refType="dlvn355_calibrationFactor">
          <dcc:name>
            <dcc:content lang="vi">Hệ số hiệu chuẩn K tại 1 W</dcc:content>
            <dcc:content lang="en">Calibration factor K at 1 W</dcc:content>
          </dcc:name>
          <dcc:data>
            <dcc:quantity refType="dlvn355_level">
              <dcc:name>
                <dcc:content lang="vi">Mức công suất</dcc:content>
                <dcc:content lang="en">Level</dcc:content>
              </dcc:name>
              <si:real>
                <si:value>1.0</si:value>
                <si:unit>\watt</si:unit>
              </si:real>
            </dcc:quantity>
            <dcc:list>
              <dcc:quantity refType="dlvn355_frequency">
                <dcc:name>
                  <dcc:content lang="vi">Tần số</dcc:content>
                  <dcc:content lang="en">Frequency</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>10000000.0 1000000000.0 6000000000.0</si:valueXMLList>
                  <si:unitXMLList>\hertz</si:unitXMLList>
                </si:realListXMLList>
              </dcc:quantity>
              <dcc:quantity refType="dlvn355_calibrationFactor">
                <dcc:name>
                  <dcc:content lang="vi">Hệ số hiệu chuẩn K</dcc:content>
                  <dcc:content lang="en">Calibration factor K</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>0.9904826753478141 0.9833465021861945 0.9416323708509782</si:valueXMLList>
                  <si:unitXMLList>\one</si:unitXMLList>
                  <si:measurementUncertaintyUnivariateXMLList>
                    <si:expandedMUXMLList>
                      <si:valueExpandedMUXMLList>0.01527381019312115 0.01580662130101874 0.02468156381349854</si:valueExpandedMUXMLList>
                      <si:coverageFactorXMLList>2.0</si:coverageFactorXMLList>
                      <si:coverageProbabilityXMLList>0.95</si:coverageProbabilityXMLList>
                    </si:expandedMUXMLList>
                  </si:measurementUncertaintyUnivariateXMLList>
                </si:realListXMLList>
              </dcc:quantity>
            </dcc:list>
          </dcc:data>
        </dcc:result>
        <dcc:result refType="dlvn355_calibrationFactor">
          <dcc:name>
            <dcc:content lang="vi">Hệ số hiệu chuẩn K tại 30 W</dcc:content>
            <dcc:content lang="en">Calibration factor K at 30 W</dcc:content>
          </dcc:name>
          <dcc:data>
            <dcc:quantity refType="dlvn355_level">
              <dcc:name>
                <dcc:content lang="vi">Mức công suất</dcc:content>
                <dcc:content lang="en">Level</dcc:content>
              </dcc:name>
              <si:real>
                <si:value>30.0</si:value>
                <si:unit>\watt</si:unit>
              </si:real>
            </dcc:quantity>
            <dcc:list>
              <dcc:quantity refType="dlvn355_frequency">
                <dcc:name>
                  <dcc:content lang="vi">Tần số</dcc:content>
                  <dcc:content lang="en">Frequency</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>10000000.0 1000000000.0 6000000000.0</si:valueXMLList>
                  <si:unitXMLList>\hertz</si:unitXMLList>
                </si:realListXMLList>
              </dcc:quantity>
              <dcc:quantity refType="dlvn355_calibrationFactor">
                <dcc:name>
                  <dcc:content lang="vi">Hệ số hiệu chuẩn K</dcc:content>
                  <dcc:content lang="en">Calibration factor K</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>0.9899369353703389 0.9806668560705948 0.9393188342875681</si:valueXMLList>
                  <si:unitXMLList>\one</si:unitXMLList>
                  <si:measurementUncertaintyUnivariateXMLList>
                    <si:expandedMUXMLList>
                      <si:valueExpandedMUXMLList>0.04502148657213127 0.04481577777809789 0.04694639729364644</si:valueExpandedMUXMLList>
                      <si:coverageFactorXMLList>2.0</si:coverageFactorXMLList>
                      <si:coverageProbabilityXMLList>0.95</si:coverageProbabilityXMLList>
                    </si:expandedMUXMLList>
                  </si:measurementUncertaintyUnivariateXMLList>
                </si:realListXMLList>
              </dcc:quantity>
            </dcc:list>
          </dcc:data>
        </dcc:result>
        <dcc:result refType="dlvn355_swr">
          <dcc:name>
            <dcc:content lang="vi">Hệ số sóng đứng</dcc:content>
            <dcc:content lang="en">Standing wave ratio</dcc:content>
          </dcc:name>
          <dcc:data>
            <dcc:list>
              <dcc:quantity refType="dlvn355_frequency">
                <dcc:name>
                  <dcc:content lang="vi">Tần số</dcc:content>
                  <dcc:content lang="en">Frequency</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>10000000.0 1000000000.0 6000000000.0</si:valueXMLList>
                  <si:unitXMLList>\hertz</si:unitXMLList>
                </si:realListXMLList>
              </dcc:quantity>
              <dcc:quantity refType="dlvn355_swr">
                <dcc:name>
                  <dcc:content lang="vi">Hệ số sóng đứng</dcc:content>
                  <dcc:content lang="en">Standing wave ratio</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>1.0410245943463619 1.0582484305855717 1.1505376344086022</si:valueXMLList>
                  <si:unitXMLList>\one</si:unitXMLList>
                  <si:measurementUncertaintyUnivariateXMLList>
                    <si:expandedMUXMLList>
                      <si:valueExpandedMUXMLList>0.011783953857982159 0.011985033503908652 0.013099938902945377</si:valueExpandedMUXMLList>
                      <si:coverageFactorXMLList>2.0</si:coverageFactorXMLList>
                      <si:coverageProbabilityXMLList>0.95</si:coverageProbabilityXMLList>
                    </si:expandedMUXMLList>
                  </si:measurementUncertaintyUnivariateXMLList>
                </si:realListXMLList>
                <dcc:measurementMetaData>
                  <dcc:metaData refType="basic_conformity">
                    <dcc:name>
                      <dcc:content lang="vi">So với giới hạn của nhà sản xuất</dcc:content>
                      <dcc:content lang="en">Against the maker's limits</dcc:content>
                    </dcc:name>
                    <dcc:conformityXMLList>pass pass pass</dcc:conformityXMLList>
                  </dcc:metaData>
                </dcc:measurementMetaData>
              </dcc:quantity>
              <dcc:quantity refType="dlvn355_lowerLimit">
                <dcc:name>
                  <dcc:content lang="vi">Giới hạn dưới</dcc:content>
                  <dcc:content lang="en">Lower limit</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>1.0 1.0 1.0</si:valueXMLList>
                  <si:unitXMLList>\one</si:unitXMLList>
                </si:realListXMLList>
              </dcc:quantity>
              <dcc:quantity refType="dlvn355_upperLimit">
                <dcc:name>
                  <dcc:content lang="vi">Giới hạn trên</dcc:content>
                  <dcc:content lang="en">Upper limit</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>1.13 1.13 1.19</si:valueXMLList>
                  <si:unitXMLList>\one</si:unitXMLList>
                </si:realListXMLList>
              </dcc:quantity>
            </dcc:list>
          </dcc:data>
        </dcc:result>
        <dcc:result refType="dlvn355_reflectionMagnitude">
          <dcc:name>
            <dcc:content lang="vi">Độ lớn của hệ số phản xạ</dcc:content>
            <dcc:content lang="en">Magnitude of the reflection</dcc:content>
          </dcc:name>
          <dcc:data>
            <dcc:list>
              <dcc:quantity refType="dlvn355_frequency">
                <dcc:name>
                  <dcc:content lang="vi">Tần số</dcc:content>
                  <dcc:content lang="en">Frequency</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>10000000.0 1000000000.0 6000000000.0</si:valueXMLList>
                  <si:unitXMLList>\hertz</si:unitXMLList>
                </si:realListXMLList>
              </dcc:quantity>
              <dcc:quantity refType="dlvn355_reflectionMagnitude">
                <dcc:name>
                  <dcc:content lang="vi">Độ lớn của hệ số phản xạ</dcc:content>
                  <dcc:content lang="en">Magnitude of the reflection</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>0.0201 0.0283 0.07</si:valueXMLList>
                  <si:unitXMLList>\one</si:unitXMLList>
                </si:realListXMLList>
              </dcc:quantity>
            </dcc:list>
          </dcc:data>
        </dcc:result>
        <dcc:result refType="dlvn355_reflectionPhase">
          <dcc:name>
            <dcc:content lang="vi">Pha của hệ số phản xạ</dcc:content>
            <dcc:content lang="en">Phase of the reflection</dcc:content>
          </dcc:name>
          <dcc:data>
            <dcc:list>
              <dcc:quantity refType="dlvn355_frequency">
                <dcc:name>
                  <dcc:content lang="vi">Tần số</dcc:content>
                  <dcc:content lang="en">Frequency</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>10000000.0 1000000000.0 6000000000.0</si:valueXMLList>
                  <si:unitXMLList>\hertz</si:unitXMLList>
                </si:realListXMLList>
              </dcc:quantity>
              <dcc:quantity refType="dlvn355_reflectionPhase">
                <dcc:name>
                  <dcc:content lang="vi">Pha của hệ số phản xạ</dcc:content>
                  <dcc:content lang="en">Phase of the reflection</dcc:content>
                </dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>36.9 -17.599999999999998 67.2</si:valueXMLList>
                  <si:unitXMLList>\degree</si:unitXMLList>
                </si:realListXMLList>
              </dcc:quantity>
            </dcc:list>
          </dcc:data>
        </dcc:result>
      </dcc:results>
    </dcc:measurementResult>
  </dcc:measurementResults>
</dcc:digitalCalibrationCertificate>
