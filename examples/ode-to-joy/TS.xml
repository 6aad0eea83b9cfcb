<?xml version="1.0" encoding="UTF-8"?>
<!-- A model-labelled time-span tree of score.musicxml, not an expert's analysis. -->
<tstree>
  <ts timespan="64.0" leftend="0.0" rightend="64.0">
    <head><chord duration="2.0" velocity="90"><note id="P1-16-3"/></chord></head>
    <primary><ts timespan="32.0" leftend="32.0" rightend="64.0">
      <head><chord duration="2.0" velocity="90"><note id="P1-16-3"/></chord></head>
      <primary><ts timespan="17.0" leftend="47.0" rightend="64.0">
        <head><chord duration="2.0" velocity="90"><note id="P1-16-3"/></chord></head>
        <primary><ts timespan="8.0" leftend="56.0" rightend="64.0">
          <head><chord duration="2.0" velocity="90"><note id="P1-16-3"/></chord></head>
          <primary><ts timespan="4.0" leftend="60.0" rightend="64.0">
            <head><chord duration="2.0" velocity="90"><note id="P1-16-3"/></chord></head>
            <primary><ts timespan="2.5" leftend="61.5" rightend="64.0">
              <head><chord duration="2.0" velocity="90"><note id="P1-16-3"/></chord></head>
              <primary><ts timespan="2.0" leftend="62.0" rightend="64.0">
                <head><chord duration="2.0" velocity="90"><note id="P1-16-3"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="61.5" rightend="62.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-16-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="1.5" leftend="60.0" rightend="61.5">
              <head><chord duration="1.5" velocity="90"><note id="P1-16-1"/></chord></head>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="4.0" leftend="56.0" rightend="60.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-15-1"/></chord></head>
            <primary><ts timespan="2.0" leftend="56.0" rightend="58.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-15-1"/></chord></head>
              <primary><ts timespan="1.0" leftend="56.0" rightend="57.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-15-1"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="57.0" rightend="58.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-15-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="58.0" rightend="60.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-15-4"/></chord></head>
              <primary><ts timespan="1.0" leftend="59.0" rightend="60.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-15-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="58.0" rightend="59.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-15-3"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></secondary>
        </ts></primary>
        <secondary><ts timespan="9.0" leftend="47.0" rightend="56.0">
          <head><chord duration="2.0" velocity="90"><note id="P1-12-4"/></chord></head>
          <primary><ts timespan="5.0" leftend="47.0" rightend="52.0">
            <head><chord duration="2.0" velocity="90"><note id="P1-12-4"/></chord></head>
            <primary><ts timespan="3.0" leftend="47.0" rightend="50.0">
              <head><chord duration="2.0" velocity="90"><note id="P1-12-4"/></chord></head>
              <primary><ts timespan="2.0" leftend="47.0" rightend="49.0">
                <head><chord duration="2.0" velocity="90"><note id="P1-12-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="49.0" rightend="50.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-13-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="50.0" rightend="52.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-13-4"/></chord></head>
              <primary><ts timespan="1.0" leftend="51.0" rightend="52.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-13-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="50.0" rightend="51.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-13-3"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="4.0" leftend="52.0" rightend="56.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-14-1"/></chord></head>
            <primary><ts timespan="2.0" leftend="52.0" rightend="54.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-14-1"/></chord></head>
              <primary><ts timespan="1.0" leftend="52.0" rightend="53.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-14-1"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="53.0" rightend="54.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-14-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="54.0" rightend="56.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-14-4"/></chord></head>
              <primary><ts timespan="1.0" leftend="55.0" rightend="56.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-14-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="54.0" rightend="55.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-14-3"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></secondary>
        </ts></secondary>
      </ts></primary>
      <secondary><ts timespan="15.0" leftend="32.0" rightend="47.0">
        <head><chord duration="1.0" velocity="90"><note id="P1-12-3"/></chord></head>
        <primary><ts timespan="7.0" leftend="40.0" rightend="47.0">
          <head><chord duration="1.0" velocity="90"><note id="P1-12-3"/></chord></head>
          <primary><ts timespan="3.0" leftend="44.0" rightend="47.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-12-3"/></chord></head>
            <primary><ts timespan="1.0" leftend="46.0" rightend="47.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-12-3"/></chord></head>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="44.0" rightend="46.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-12-2"/></chord></head>
              <primary><ts timespan="1.0" leftend="45.0" rightend="46.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-12-2"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="44.0" rightend="45.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-12-1"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="4.0" leftend="40.0" rightend="44.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-11-1"/></chord></head>
            <primary><ts timespan="2.0" leftend="40.0" rightend="42.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-11-1"/></chord></head>
              <primary><ts timespan="1.0" leftend="40.0" rightend="41.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-11-1"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="41.0" rightend="42.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-11-2"/></chord></head>
                <primary><ts timespan="0.5" leftend="41.0" rightend="41.5">
                  <head><chord duration="0.5" velocity="90"><note id="P1-11-2"/></chord></head>
                </ts></primary>
                <secondary><ts timespan="0.5" leftend="41.5" rightend="42.0">
                  <head><chord duration="0.5" velocity="90"><note id="P1-11-3"/></chord></head>
                </ts></secondary>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="42.0" rightend="44.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-11-5"/></chord></head>
              <primary><ts timespan="1.0" leftend="43.0" rightend="44.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-11-5"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="42.0" rightend="43.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-11-4"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></secondary>
        </ts></primary>
        <secondary><ts timespan="8.0" leftend="32.0" rightend="40.0">
          <head><chord duration="1.0" velocity="90"><note id="P1-9-1"/></chord></head>
          <primary><ts timespan="4.0" leftend="32.0" rightend="36.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-9-1"/></chord></head>
            <primary><ts timespan="2.0" leftend="32.0" rightend="34.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-9-1"/></chord></head>
              <primary><ts timespan="1.0" leftend="32.0" rightend="33.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-9-1"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="33.0" rightend="34.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-9-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="34.0" rightend="36.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-9-3"/></chord></head>
              <primary><ts timespan="1.0" leftend="34.0" rightend="35.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-9-3"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="35.0" rightend="36.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-9-4"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="4.0" leftend="36.0" rightend="40.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-10-1"/></chord></head>
            <primary><ts timespan="2.0" leftend="36.0" rightend="38.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-10-1"/></chord></head>
              <primary><ts timespan="1.0" leftend="36.0" rightend="37.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-10-1"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="37.0" rightend="38.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-10-2"/></chord></head>
                <primary><ts timespan="0.5" leftend="37.0" rightend="37.5">
                  <head><chord duration="0.5" velocity="90"><note id="P1-10-2"/></chord></head>
                </ts></primary>
                <secondary><ts timespan="0.5" leftend="37.5" rightend="38.0">
                  <head><chord duration="0.5" velocity="90"><note id="P1-10-3"/></chord></head>
                </ts></secondary>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="38.0" rightend="40.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-10-4"/></chord></head>
              <primary><ts timespan="1.0" leftend="38.0" rightend="39.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-10-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="39.0" rightend="40.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-10-5"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></secondary>
        </ts></secondary>
      </ts></secondary>
    </ts></primary>
    <secondary><ts timespan="32.0" leftend="0.0" rightend="32.0">
      <head><chord duration="2.0" velocity="90"><note id="P1-8-3"/></chord></head>
      <primary><ts timespan="16.0" leftend="16.0" rightend="32.0">
        <head><chord duration="2.0" velocity="90"><note id="P1-8-3"/></chord></head>
        <primary><ts timespan="8.0" leftend="24.0" rightend="32.0">
          <head><chord duration="2.0" velocity="90"><note id="P1-8-3"/></chord></head>
          <primary><ts timespan="4.0" leftend="28.0" rightend="32.0">
            <head><chord duration="2.0" velocity="90"><note id="P1-8-3"/></chord></head>
            <primary><ts timespan="2.5" leftend="29.5" rightend="32.0">
              <head><chord duration="2.0" velocity="90"><note id="P1-8-3"/></chord></head>
              <primary><ts timespan="2.0" leftend="30.0" rightend="32.0">
                <head><chord duration="2.0" velocity="90"><note id="P1-8-3"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="29.5" rightend="30.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-8-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="1.5" leftend="28.0" rightend="29.5">
              <head><chord duration="1.5" velocity="90"><note id="P1-8-1"/></chord></head>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="4.0" leftend="24.0" rightend="28.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-7-1"/></chord></head>
            <primary><ts timespan="2.0" leftend="24.0" rightend="26.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-7-1"/></chord></head>
              <primary><ts timespan="1.0" leftend="24.0" rightend="25.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-7-1"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="25.0" rightend="26.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-7-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="26.0" rightend="28.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-7-4"/></chord></head>
              <primary><ts timespan="1.0" leftend="27.0" rightend="28.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-7-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="26.0" rightend="27.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-7-3"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></secondary>
        </ts></primary>
        <secondary><ts timespan="8.0" leftend="16.0" rightend="24.0">
          <head><chord duration="1.0" velocity="90"><note id="P1-5-1"/></chord></head>
          <primary><ts timespan="4.0" leftend="16.0" rightend="20.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-5-1"/></chord></head>
            <primary><ts timespan="2.0" leftend="16.0" rightend="18.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-5-1"/></chord></head>
              <primary><ts timespan="1.0" leftend="16.0" rightend="17.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-5-1"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="17.0" rightend="18.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-5-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="18.0" rightend="20.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-5-4"/></chord></head>
              <primary><ts timespan="1.0" leftend="19.0" rightend="20.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-5-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="18.0" rightend="19.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-5-3"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="4.0" leftend="20.0" rightend="24.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-6-1"/></chord></head>
            <primary><ts timespan="2.0" leftend="20.0" rightend="22.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-6-1"/></chord></head>
              <primary><ts timespan="1.0" leftend="20.0" rightend="21.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-6-1"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="21.0" rightend="22.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-6-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="22.0" rightend="24.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-6-4"/></chord></head>
              <primary><ts timespan="1.0" leftend="23.0" rightend="24.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-6-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="22.0" rightend="23.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-6-3"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></secondary>
        </ts></secondary>
      </ts></primary>
      <secondary><ts timespan="16.0" leftend="0.0" rightend="16.0">
        <head><chord duration="1.0" velocity="90"><note id="P1-1-1"/></chord></head>
        <primary><ts timespan="8.0" leftend="0.0" rightend="8.0">
          <head><chord duration="1.0" velocity="90"><note id="P1-1-1"/></chord></head>
          <primary><ts timespan="4.0" leftend="0.0" rightend="4.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-1-1"/></chord></head>
            <primary><ts timespan="2.0" leftend="0.0" rightend="2.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-1-1"/></chord></head>
              <primary><ts timespan="1.0" leftend="0.0" rightend="1.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-1-1"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="1.0" rightend="2.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-1-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="2.0" rightend="4.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-1-4"/></chord></head>
              <primary><ts timespan="1.0" leftend="3.0" rightend="4.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-1-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="2.0" rightend="3.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-1-3"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="4.0" leftend="4.0" rightend="8.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-2-1"/></chord></head>
            <primary><ts timespan="2.0" leftend="4.0" rightend="6.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-2-1"/></chord></head>
              <primary><ts timespan="1.0" leftend="4.0" rightend="5.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-2-1"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="5.0" rightend="6.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-2-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="6.0" rightend="8.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-2-4"/></chord></head>
              <primary><ts timespan="1.0" leftend="7.0" rightend="8.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-2-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="6.0" rightend="7.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-2-3"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></secondary>
        </ts></primary>
        <secondary><ts timespan="8.0" leftend="8.0" rightend="16.0">
          <head><chord duration="2.0" velocity="90"><note id="P1-4-3"/></chord></head>
          <primary><ts timespan="4.0" leftend="12.0" rightend="16.0">
            <head><chord duration="2.0" velocity="90"><note id="P1-4-3"/></chord></head>
            <primary><ts timespan="2.5" leftend="13.5" rightend="16.0">
              <head><chord duration="2.0" velocity="90"><note id="P1-4-3"/></chord></head>
              <primary><ts timespan="2.0" leftend="14.0" rightend="16.0">
                <head><chord duration="2.0" velocity="90"><note id="P1-4-3"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="0.5" leftend="13.5" rightend="14.0">
                <head><chord duration="0.5" velocity="90"><note id="P1-4-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="1.5" leftend="12.0" rightend="13.5">
              <head><chord duration="1.5" velocity="90"><note id="P1-4-1"/></chord></head>
            </ts></secondary>
          </ts></primary>
          <secondary><ts timespan="4.0" leftend="8.0" rightend="12.0">
            <head><chord duration="1.0" velocity="90"><note id="P1-3-1"/></chord></head>
            <primary><ts timespan="2.0" leftend="8.0" rightend="10.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-3-1"/></chord></head>
              <primary><ts timespan="1.0" leftend="8.0" rightend="9.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-3-1"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="9.0" rightend="10.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-3-2"/></chord></head>
              </ts></secondary>
            </ts></primary>
            <secondary><ts timespan="2.0" leftend="10.0" rightend="12.0">
              <head><chord duration="1.0" velocity="90"><note id="P1-3-4"/></chord></head>
              <primary><ts timespan="1.0" leftend="11.0" rightend="12.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-3-4"/></chord></head>
              </ts></primary>
              <secondary><ts timespan="1.0" leftend="10.0" rightend="11.0">
                <head><chord duration="1.0" velocity="90"><note id="P1-3-3"/></chord></head>
              </ts></secondary>
            </ts></secondary>
          </ts></secondary>
        </ts></secondary>
      </ts></secondary>
    </ts></secondary>
  </ts>
</tstree>
