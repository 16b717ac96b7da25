'use client';

import { useEffect, useState, type ReactNode } from 'react';
import { closeDrawer } from '@/components/ui/use-url-state';
import type { CompanyView } from '@/lib/workbench/views/reviews/view-company';
import { Drawer } from '../ui/drawer';
import { Loading } from '../ui/loading';
import { Notice } from '../ui/notice';
import { useUrlState } from '../ui/use-url-state';
import { CompanyDetails } from './company-details';

function LoadedDrawer({ source }: { source: string }): ReactNode {
  const [view, setView] = useState<CompanyView | 'failed'>();
  useEffect(() => {
    fetch(source)
      .then((response) =>
        response.ok ? (response.json() as Promise<CompanyView>) : Promise.reject(new Error(response.statusText)),
      )
      .then(setView, () => setView('failed'));
  }, [source]);
  return (
    <Drawer title={typeof view === 'object' ? view.company.name : 'Company'} onClose={() => closeDrawer('company')}>
      {view === 'failed' ? (
        <Notice tone="bad" role="alert">
          This company could not be loaded. Close this and try again.
        </Notice>
      ) : view ? (
        <CompanyDetails view={view} />
      ) : (
        <Loading />
      )}
    </Drawer>
  );
}

/** Opens on the company that the address names. It fetches that one alone, so the table behind is not sent again. */
export function CompanyDrawer({ source }: { source: string }): ReactNode {
  const id = useUrlState('company');
  return id && <LoadedDrawer key={id} source={`${source}?id=${encodeURIComponent(id)}`} />;
}
