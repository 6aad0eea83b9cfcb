<?xml version="1.0" encoding="UTF-8"?>
<!-- A model-labelled prolongational tree of score.musicxml, not an expert's analysis. -->
<prtree>
  <pr>
    <head recipe="weak"><chord><note id="P1-8-1"/></chord></head>
    <primary><pr>
      <head recipe="progression"><chord><note id="P1-8-1"/></chord></head>
      <primary><pr>
        <head recipe="strong"><chord><note id="P1-8-1"/></chord></head>
        <primary><pr>
          <head recipe="progression"><chord><note id="P1-8-1"/></chord></head>
        </pr></primary>
        <secondary><pr>
          <head recipe="progression"><chord><note id="P1-8-2"/></chord></head>
        </pr></secondary>
      </pr></primary>
      <secondary><pr>
        <head recipe="weak"><chord><note id="P1-7-1"/></chord></head>
        <primary><pr>
          <head recipe="weak"><chord><note id="P1-7-1"/></chord></head>
          <primary><pr>
            <head recipe="weak"><chord><note id="P1-7-1"/></chord></head>
            <primary><pr>
              <head recipe="strong"><chord><note id="P1-7-1"/></chord></head>
              <primary><pr>
                <head recipe="progression"><chord><note id="P1-7-1"/></chord></head>
              </pr></primary>
              <secondary><pr>
                <head recipe="progression"><chord><note id="P1-7-2"/></chord></head>
                <primary><pr>
                  <head recipe="progression"><chord><note id="P1-7-2"/></chord></head>
                </pr></primary>
                <secondary><pr>
                  <head recipe="progression"><chord><note id="P1-7-3"/></chord></head>
                </pr></secondary>
              </pr></secondary>
            </pr></primary>
            <secondary><pr>
              <head recipe="strong"><chord><note id="P1-7-4"/></chord></head>
              <primary><pr>
                <head recipe="progression"><chord><note id="P1-7-4"/></chord></head>
              </pr></primary>
              <secondary><pr>
                <head recipe="progression"><chord><note id="P1-7-5"/></chord></head>
                <primary><pr>
                  <head recipe="progression"><chord><note id="P1-7-5"/></chord></head>
                </pr></primary>
                <secondary><pr>
                  <head recipe="progression"><chord><note id="P1-7-6"/></chord></head>
                </pr></secondary>
              </pr></secondary>
            </pr></secondary>
          </pr></primary>
          <secondary><pr>
            <head recipe="strong"><chord><note id="P1-6-2"/></chord></head>
            <primary><pr>
              <head recipe="progression"><chord><note id="P1-6-2"/></chord></head>
            </pr></primary>
            <secondary><pr>
              <head recipe="progression"><chord><note id="P1-6-4"/></chord></head>
              <primary><pr>
                <head recipe="progression"><chord><note id="P1-6-4"/></chord></head>
              </pr></primary>
              <secondary><pr>
                <head recipe="progression"><chord><note id="P1-6-5"/></chord></head>
              </pr></secondary>
            </pr></secondary>
          </pr></secondary>
        </pr></primary>
        <secondary><pr>
          <head recipe="strong"><chord><note id="P1-4-1"/></chord></head>
          <primary><pr>
            <head recipe="weak"><chord><note id="P1-4-1"/></chord></head>
            <primary><pr>
              <head recipe="strong"><chord><note id="P1-4-1"/></chord></head>
              <primary><pr>
                <head recipe="progression"><chord><note id="P1-4-1"/></chord></head>
              </pr></primary>
              <secondary><pr>
                <head recipe="progression"><chord><note id="P1-4-2"/></chord></head>
              </pr></secondary>
            </pr></primary>
            <secondary><pr>
              <head recipe="strong"><chord><note id="P1-3-4"/></chord></head>
              <primary><pr>
                <head recipe="progression"><chord><note id="P1-3-4"/></chord></head>
              </pr></primary>
              <secondary><pr>
                <head recipe="progression"><chord><note id="P1-3-5"/></chord></head>
                <primary><pr>
                  <head recipe="progression"><chord><note id="P1-3-5"/></chord></head>
                </pr></primary>
                <secondary><pr>
                  <head recipe="progression"><chord><note id="P1-3-6"/></chord></head>
                </pr></secondary>
              </pr></secondary>
            </pr></secondary>
          </pr></primary>
          <secondary><pr>
            <head recipe="strong"><chord><note id="P1-5-1"/></chord></head>
            <primary><pr>
              <head recipe="strong"><chord><note id="P1-5-1"/></chord></head>
              <primary><pr>
                <head recipe="strong"><chord><note id="P1-5-1"/></chord></head>
                <primary><pr>
                  <head recipe="progression"><chord><note id="P1-5-1"/></chord></head>
                </pr></primary>
                <secondary><pr>
                  <head recipe="progression"><chord><note id="P1-4-5"/></chord></head>
                  <primary><pr>
                    <head recipe="progression"><chord><note id="P1-4-5"/></chord></head>
                  </pr></primary>
                  <secondary><pr>
                    <head recipe="progression"><chord><note id="P1-4-4"/></chord></head>
                  </pr></secondary>
                </pr></secondary>
              </pr></primary>
              <secondary><pr>
                <head recipe="strong"><chord><note id="P1-5-4"/></chord></head>
                <primary><pr>
                  <head recipe="progression"><chord><note id="P1-5-4"/></chord></head>
                </pr></primary>
                <secondary><pr>
                  <head recipe="progression"><chord><note id="P1-5-3"/></chord></head>
                  <primary><pr>
                    <head recipe="progression"><chord><note id="P1-5-3"/></chord></head>
                  </pr></primary>
                  <secondary><pr>
                    <head recipe="progression"><chord><note id="P1-5-2"/></chord></head>
                  </pr></secondary>
                </pr></secondary>
              </pr></secondary>
            </pr></primary>
            <secondary><pr>
              <head recipe="strong"><chord><note id="P1-6-1"/></chord></head>
              <primary><pr>
                <head recipe="progression"><chord><note id="P1-6-1"/></chord></head>
              </pr></primary>
              <secondary><pr>
                <head recipe="progression"><chord><note id="P1-5-6"/></chord></head>
                <primary><pr>
                  <head recipe="progression"><chord><note id="P1-5-6"/></chord></head>
                </pr></primary>
                <secondary><pr>
                  <head recipe="progression"><chord><note id="P1-5-5"/></chord></head>
                </pr></secondary>
              </pr></secondary>
            </pr></secondary>
          </pr></secondary>
        </pr></secondary>
      </pr></secondary>
    </pr></primary>
    <secondary><pr>
      <head recipe="strong"><chord><note id="P1-1-1"/></chord></head>
      <primary><pr>
        <head recipe="strong"><chord><note id="P1-1-1"/></chord></head>
        <primary><pr>
          <head recipe="strong"><chord><note id="P1-1-1"/></chord></head>
          <primary><pr>
            <head recipe="progression"><chord><note id="P1-1-1"/></chord></head>
          </pr></primary>
          <secondary><pr>
            <head recipe="progression"><chord><note id="P1-0-2"/></chord></head>
            <primary><pr>
              <head recipe="progression"><chord><note id="P1-0-2"/></chord></head>
            </pr></primary>
            <secondary><pr>
              <head recipe="progression"><chord><note id="P1-0-1"/></chord></head>
            </pr></secondary>
          </pr></secondary>
        </pr></primary>
        <secondary><pr>
          <head recipe="strong"><chord><note id="P1-1-4"/></chord></head>
          <primary><pr>
            <head recipe="progression"><chord><note id="P1-1-4"/></chord></head>
          </pr></primary>
          <secondary><pr>
            <head recipe="progression"><chord><note id="P1-1-3"/></chord></head>
            <primary><pr>
              <head recipe="progression"><chord><note id="P1-1-3"/></chord></head>
            </pr></primary>
            <secondary><pr>
              <head recipe="progression"><chord><note id="P1-1-2"/></chord></head>
            </pr></secondary>
          </pr></secondary>
        </pr></secondary>
      </pr></primary>
      <secondary><pr>
        <head recipe="weak"><chord><note id="P1-2-1"/></chord></head>
        <primary><pr>
          <head recipe="strong"><chord><note id="P1-2-1"/></chord></head>
          <primary><pr>
            <head recipe="progression"><chord><note id="P1-2-1"/></chord></head>
          </pr></primary>
          <secondary><pr>
            <head recipe="progression"><chord><note id="P1-1-6"/></chord></head>
            <primary><pr>
              <head recipe="progression"><chord><note id="P1-1-6"/></chord></head>
            </pr></primary>
            <secondary><pr>
              <head recipe="progression"><chord><note id="P1-1-5"/></chord></head>
            </pr></secondary>
          </pr></secondary>
        </pr></primary>
        <secondary><pr>
          <head recipe="weak"><chord><note id="P1-3-1"/></chord></head>
          <primary><pr>
            <head recipe="strong"><chord><note id="P1-3-1"/></chord></head>
            <primary><pr>
              <head recipe="progression"><chord><note id="P1-3-1"/></chord></head>
            </pr></primary>
            <secondary><pr>
              <head recipe="progression"><chord><note id="P1-3-2"/></chord></head>
              <primary><pr>
                <head recipe="progression"><chord><note id="P1-3-2"/></chord></head>
              </pr></primary>
              <secondary><pr>
                <head recipe="progression"><chord><note id="P1-3-3"/></chord></head>
              </pr></secondary>
            </pr></secondary>
          </pr></primary>
          <secondary><pr>
            <head recipe="strong"><chord><note id="P1-2-2"/></chord></head>
            <primary><pr>
              <head recipe="progression"><chord><note id="P1-2-2"/></chord></head>
            </pr></primary>
            <secondary><pr>
              <head recipe="progression"><chord><note id="P1-2-4"/></chord></head>
              <primary><pr>
                <head recipe="progression"><chord><note id="P1-2-4"/></chord></head>
              </pr></primary>
              <secondary><pr>
                <head recipe="progression"><chord><note id="P1-2-5"/></chord></head>
              </pr></secondary>
            </pr></secondary>
          </pr></secondary>
        </pr></secondary>
      </pr></secondary>
    </pr></secondary>
  </pr>
</prtree>
