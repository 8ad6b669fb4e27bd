import { describe, expect, it } from 'vitest';
import { splitSetting, withSetting } from '../../ts/model/settings.js';

describe('settings', () => {
  const shared = { pressure: 1 };
  const document = { title: 'a', loads: [shared, shared], solver: { method: 'latin', window: 2 } };

  it('change one place only', () => {
    expect(withSetting(document, 'loads.1.pressure', 5).loads).toEqual([{ pressure: 1 }, { pressure: 5 }]);
    expect(shared.pressure).toBe(1);
  });

  it('replace whole objects, create missing ones and append to lists', () => {
    expect(withSetting(document, 'solver', { method: 'newton' }).solver).toEqual({ method: 'newton' });
    expect(withSetting({}, 'sections.0.thickness', 2)).toEqual({ sections: [{ thickness: 2 }] });
    expect(withSetting(document, 'loads.2', {}).loads).toHaveLength(3);
  });

  it.each(['__proto__.marked', 'constructor.prototype.marked'])('keep %s off every prototype', (path) => {
    const changed = withSetting({}, path, true);
    expect([changed.marked, {}.marked]).toEqual([undefined, undefined]);
  });

  it('explain a path that leads nowhere', () => {
    expect(() => withSetting(document, 'loads.5.pressure', 1)).toThrow(/^loads\.5: loads is a list of 2 entries/);
    expect(() => withSetting(document, 'title.text', 1)).toThrow(/has no keys/);
    expect(() => withSetting(document, 'solver..method', 1)).toThrow(/dotted path/);
  });

  it('split at the first equals sign', () => {
    expect(splitSetting('title=a=b')).toEqual({ path: 'title', text: 'a=b' });
    expect(() => splitSetting('title')).toThrow(/PATH=VALUE/);
  });
});
